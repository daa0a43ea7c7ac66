/** Ridging: deep plastic overlap is cut out of a floe's outline, and thickens the rest. */
@NullMarked
package org.nilas.dem.ridging;

import org.jspecify.annotations.NullMarked;
