/**
 * Runs physics that is written twice. A model declares its arrays by name in a {@link org.nilas.twin.Workspace}, and pairs
 * each kernel with the Java method that says what it must do. The workspace then runs the one, or the other, or both and compares them.
 */
@NullMarked
package org.nilas.twin;

import org.jspecify.annotations.NullMarked;
