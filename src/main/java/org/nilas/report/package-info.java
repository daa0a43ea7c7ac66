/** Maps of a run, and the page that shows them with its plots and tables. */
@NullMarked
package org.nilas.report;

import org.jspecify.annotations.NullMarked;
