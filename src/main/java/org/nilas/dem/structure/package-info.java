/** Ships and platforms: their motion along a track, and their loads. */
@NullMarked
package org.nilas.dem.structure;

import org.jspecify.annotations.NullMarked;
