/** What a season does to floes: young ice, melting edges, growing outlines, birth, splitting and removal. */
@NullMarked
package org.nilas.dem.season;

import org.jspecify.annotations.NullMarked;
