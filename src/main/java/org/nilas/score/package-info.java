/** Scores a finished run against observations: drift fields, buoys and maps. */
@NullMarked
package org.nilas.score;

import org.jspecify.annotations.NullMarked;
