/** Files: input, output and checkpoints. This package holds the HDF5 calls that the last two share. */
@NullMarked
package org.nilas.io;

import org.jspecify.annotations.NullMarked;
