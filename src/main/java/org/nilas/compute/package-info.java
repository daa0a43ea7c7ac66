/**
 * Pairs each kernel with its reference. A model declares its fields in a {@link org.nilas.compute.Workspace}, and names for each
 * kernel the plain Java method that does the same. The pair then runs the one, or the other, or both and compares them.
 */
@NullMarked
package org.nilas.compute;

import org.jspecify.annotations.NullMarked;
