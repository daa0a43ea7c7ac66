/**
 * The particle store that every method uses. A field is declared once, on a {@link org.nilas.particles.ParticleStore} or on one
 * of its lists. Sorting, birth, removal, messages, checkpoints and output all work from those declarations.
 */
@NullMarked
package org.nilas.particles;

import org.jspecify.annotations.NullMarked;
