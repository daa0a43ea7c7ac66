/** The equations of motion of a floe, under contact forces, drag and the Coriolis force. */
@NullMarked
package org.nilas.dem.motion;

import org.jspecify.annotations.NullMarked;
