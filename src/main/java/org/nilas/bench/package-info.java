/** Measures how fast the methods step, and how near that is to what the device can do. */
@NullMarked
package org.nilas.bench;

import org.jspecify.annotations.NullMarked;
