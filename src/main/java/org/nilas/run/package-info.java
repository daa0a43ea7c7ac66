/** From a case to a model, the time loop, and resuming from a checkpoint. */
@NullMarked
package org.nilas.run;

import org.jspecify.annotations.NullMarked;
