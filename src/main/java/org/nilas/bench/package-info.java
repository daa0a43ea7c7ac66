/** Benchmarks the methods, and compares their speed with the device's peak rates. */
@NullMarked
package org.nilas.bench;

import org.jspecify.annotations.NullMarked;
