/** The TOML layer of a case file: parsing, overrides, known keys, validated values, and the copy that a run writes. */
@NullMarked
package org.nilas.casefile.toml;

import org.jspecify.annotations.NullMarked;
