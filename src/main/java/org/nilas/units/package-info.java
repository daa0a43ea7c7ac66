/** Quantities with units: reading them from text, and writing them for people. */
@NullMarked
package org.nilas.units;

import org.jspecify.annotations.NullMarked;
