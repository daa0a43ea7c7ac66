/** The CUDA back end, on JCuda's binding of the driver API. */
@NullMarked
package org.nilas.device.cuda;

import org.jspecify.annotations.NullMarked;
