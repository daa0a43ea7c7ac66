/** Checkpoints: how they are written safely, checked, and read back, in this format and in earlier ones. */
@NullMarked
package org.nilas.io.checkpoint;

import org.jspecify.annotations.NullMarked;
