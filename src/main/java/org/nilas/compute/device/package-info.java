/** Memory and kernels on a compute device. Nothing here knows about ice. */
@NullMarked
package org.nilas.compute.device;

import org.jspecify.annotations.NullMarked;
