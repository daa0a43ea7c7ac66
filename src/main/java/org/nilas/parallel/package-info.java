/** Shares any particle store among the ranks of a run: MPI, domain decomposition, migration and halo exchange. */
@NullMarked
package org.nilas.parallel;

import org.jspecify.annotations.NullMarked;
