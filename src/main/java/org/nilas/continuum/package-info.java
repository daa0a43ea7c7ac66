/** What SPH, particle-in-cell and finite differences share: parcels, external forcing, new ice, and the order of a step. */
@NullMarked
package org.nilas.continuum;

import org.jspecify.annotations.NullMarked;
