/** The OpenCL back end, on JOCL. */
@NullMarked
package org.nilas.compute.opencl;

import org.jspecify.annotations.NullMarked;
