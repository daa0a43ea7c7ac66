/** Finding nearby particles in O(N), in plain Java and on a device. */
@NullMarked
package org.nilas.neighbors;

import org.jspecify.annotations.NullMarked;
