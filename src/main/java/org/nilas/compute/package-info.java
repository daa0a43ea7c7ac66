/**
 * Runs physics that is written twice. A model declares its arrays by name in a {@link org.nilas.compute.Workspace}, and pairs
 * each kernel with the Java method that says what it must do. The workspace then runs the one, or the other, or both and compares them.
 */
@NullMarked
package org.nilas.compute;

import org.jspecify.annotations.NullMarked;
