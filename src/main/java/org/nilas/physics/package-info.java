/** Physics that several methods share. */
@NullMarked
package org.nilas.physics;

import org.jspecify.annotations.NullMarked;
