/** The processes that share a run: one alone, or the ranks of an MPI job. */
@NullMarked
package org.nilas.parallel;

import org.jspecify.annotations.NullMarked;
