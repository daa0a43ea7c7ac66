/** The folder of an ensemble: its members, and what is gathered from them. */
@NullMarked
package org.nilas.io.ensemble;

import org.jspecify.annotations.NullMarked;
