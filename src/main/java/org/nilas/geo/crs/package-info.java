/**
 * Coordinate reference systems. PROJ strings, registry codes, well-known text and CF attributes are each read into one
 * {@link org.nilas.geo.crs.ProjectionDefinition}, which refuses what it does not understand. Libraries do the mathematics.
 */
@NullMarked
package org.nilas.geo.crs;

import org.jspecify.annotations.NullMarked;
