package org.nilas.casefile;

import java.nio.file.Path;
import java.util.Optional;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Section;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;
import org.nilas.io.input.shape.CoastFile;
import org.nilas.units.Words;

/** Reads the land that [domain] gives, as {@code coast} or as {@code sea}. */
final class Coast {
    private Coast() {}

    static Land read(Section section, Optional<Projection> projection, Extent extent) {
        if (section.has("coast") && section.has("sea")) {
            throw section.problem(
                    "sea",
                    "is given as well as domain.coast. Keep the one whose polygons the file has: the water, or the land.");
        }
        boolean sea = section.has("sea");
        String key = sea ? "sea" : "coast";
        Optional<Path> path = section.path(key);
        if (path.isEmpty()) {
            return Land.NONE;
        }
        InputLog inputs = section.inputs();
        CoastFile.Area area = CoastFile.read(
                path.get(), sea ? CoastFile.Subject.SEA : CoastFile.Subject.LAND, projection, extent, inputs::note);
        double fraction = Land.within(area.geometry(), extent).getArea() / (extent.width() * extent.height());
        Path name = path.get().getFileName();
        inputs.add(new InputLog.Plain(
                section.fullName(key),
                "%s: %s over %s%% of the domain"
                        .formatted(name, sea ? "water" : "land", Words.number(100 * fraction, 3))));
        if (sea) {
            return Land.around(area.geometry(), extent);
        }
        Land land = new Land(area.geometry());
        if (!area.surelyLand() && land.covers(extent.centre()) && !isIslandInView(land, extent)) {
            inputs.note("the middle of the domain is on land; if the polygons of " + name
                    + " are the water, give it as domain.sea");
        }
        return land;
    }

    /** Whether the land in the middle has sea all round it and no holes. The outline of a sea has islands, or leaves the domain. */
    private static boolean isIslandInView(Land land, Extent extent) {
        return land.masses().stream()
                .filter(mass ->
                        mass.getNumInteriorRing() == 0 && extent.envelope().covers(mass.getEnvelopeInternal()))
                .anyMatch(mass -> mass.getArea() < extent.width() * extent.height() / 4
                        && new Land(mass).covers(extent.centre()));
    }
}
