/** Compares a device with the reference, kernel by kernel, and one output folder with another. */
@NullMarked
package org.nilas.verify;

import org.jspecify.annotations.NullMarked;
