package org.nilas.casefile;

import java.time.Instant;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Fluid;

/** What has been read of a case by the time that its method's own tables are. */
record Context(
        Section root, Method method, long seed, Instant start, Fields fields, Domain domain, Fluid air, Fluid water) {
    boolean geostrophic() {
        return root.section("ocean").flag("geostrophic", false);
    }
}
