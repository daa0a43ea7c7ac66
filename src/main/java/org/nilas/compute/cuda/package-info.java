/** The CUDA back end, on JCuda's binding of the driver API. */
@NullMarked
package org.nilas.compute.cuda;

import org.jspecify.annotations.NullMarked;
