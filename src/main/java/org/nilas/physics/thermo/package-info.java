/** The ice column: its heat, growth and melt. Temperatures are in °C here, and heat fluxes count toward the ice. */
@NullMarked
package org.nilas.physics.thermo;

import org.jspecify.annotations.NullMarked;
