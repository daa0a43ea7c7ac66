/** Fields in space and time: formulas and gridded data, sampled where and when a model needs them. */
@NullMarked
package org.nilas.forcing;

import org.jspecify.annotations.NullMarked;
