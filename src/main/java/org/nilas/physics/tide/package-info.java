/** The tide: a depth-averaged shallow-water model, alone or under the ice. It is small, and runs on the host. */
@NullMarked
package org.nilas.physics.tide;

import org.jspecify.annotations.NullMarked;
