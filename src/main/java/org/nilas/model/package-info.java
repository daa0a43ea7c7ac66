/** What every method offers the time loop: a model that steps on a schedule, and snapshots of its state. */
@NullMarked
package org.nilas.model;

import org.jspecify.annotations.NullMarked;
