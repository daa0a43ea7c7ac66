/** Readers of text tables: station time series and buoy tracks. */
@NullMarked
package org.nilas.io.input.table;

import org.jspecify.annotations.NullMarked;
