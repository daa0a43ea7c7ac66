/** Memory and kernels on a compute device. Nothing here knows about ice. */
@NullMarked
package org.nilas.device;

import org.jspecify.annotations.NullMarked;
