/** The OpenCL back end, on JOCL. */
@NullMarked
package org.nilas.device.opencl;

import org.jspecify.annotations.NullMarked;
