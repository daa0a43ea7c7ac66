/** Readers of the files that users bring: grids, tables, polygons and images. */
@NullMarked
package org.nilas.io.input;

import org.jspecify.annotations.NullMarked;
