/** From a case to a model and through the time loop; and the work on finished runs: scores and reports. */
@NullMarked
package org.nilas.run;

import org.jspecify.annotations.NullMarked;
