/** Floes and other bodies: their fields, their outlines, and the land and walls that they meet. */
@NullMarked
package org.nilas.dem.body;

import org.jspecify.annotations.NullMarked;
