/** What a frame holds of the floes: outlines, stresses, ridges, leads and totals. */
@NullMarked
package org.nilas.dem.diagnostics;

import org.jspecify.annotations.NullMarked;
