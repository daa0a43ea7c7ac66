/** The overlap of two polygons, and the contact force that follows from it. */
@NullMarked
package org.nilas.dem.contact;

import org.jspecify.annotations.NullMarked;
