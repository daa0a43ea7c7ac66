/**
 * The Java interface of Nilas: describe a {@link org.nilas.api.Scenario}, step its {@link org.nilas.api.Run}, and read each
 * {@link org.nilas.api.State}. This package and the three exceptions of {@code org.nilas.fault} keep working from release to
 * release; every other class may change.
 */
@NullMarked
package org.nilas.api;

import org.jspecify.annotations.NullMarked;
