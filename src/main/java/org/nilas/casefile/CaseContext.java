package org.nilas.casefile;

import java.time.Instant;
import org.nilas.casefile.field.FieldReader;
import org.nilas.casefile.toml.Section;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Fluid;

/** The settings common to all methods, passed to the readers of the method-specific tables. */
record CaseContext(
        Section root,
        Method method,
        long seed,
        Instant start,
        FieldReader fields,
        Domain domain,
        Fluid air,
        Fluid water) {
    boolean geostrophic() {
        return root.section("ocean").flag("geostrophic", false);
    }
}
