package org.nilas.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.casefile.Method;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.units.Resources;
import org.nilas.units.Words;

/** A built-in benchmark case that can be generated at any size. Its TOML text is a resource beside this class. */
public enum Workload {
    /** A honeycomb in which each floe presses on all six neighbours, and none ridges. */
    HEXAGONS(Method.DEM, "hexagons.toml", HexagonalPack.SPACING),
    VORONOI(Method.DEM, "pack.toml", 9000),
    POWER_LAW(Method.DEM, "pack.toml", 9000),
    SPH(Method.SPH, "sph.toml", 2000),
    PIC(Method.PIC, "grid.toml", 5000),
    FD(Method.FD, "grid.toml", 5000);

    private static final int PARTICLES_PER_SIDE = 11;

    /** The wavelength of the forcing in floes or cells, so that the shear is the same at every size. */
    private static final double WAVELENGTH = 100;

    /** A lower bound on the heap per particle, for any method. */
    private static final double MIN_BYTES = 16;

    private static final int MIN_ACROSS = 10;

    /** The domain must be at least twice as wide as the largest power-law floe. */
    private static final int MIN_ACROSS_POWER_LAW = 80;

    private final Method method;
    private final String resource;
    private final double resolution;

    Workload(Method method, String resource, double resolution) {
        this.method = method;
        this.resource = resource;
        this.resolution = resolution;
    }

    /** Looks a workload up by its case-insensitive name. */
    public static Workload of(Method method, String name) {
        return Stream.of(values())
                .filter(each -> each.method == method && each.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        method == Method.DEM
                                ? "there is no pack \"" + name + "\". Choose hexagons, voronoi or power-law."
                                : "there is no built-in case for " + name.toLowerCase(Locale.ROOT)
                                        + ". Name a case file in place of --method."));
    }

    /** Builds the case with about {@code size} particles, or cells for finite differences. */
    public Case make(double size, List<String> overrides) {
        (method == Method.DEM ? Limit.FLOES : Limit.PARTICLES).check("--size asks for", size);
        Limit.checkMemory("--size " + Words.count((long) size), MIN_BYTES * size);
        int across = Math.max(
                this == POWER_LAW ? MIN_ACROSS_POWER_LAW : MIN_ACROSS,
                2 * (int) Math.round(Math.sqrt(size) / (this == PIC ? PARTICLES_PER_SIDE : 1) / 2));
        double width = across * resolution;
        List<String> keys = new ArrayList<>(List.of(
                "method=" + method.name().toLowerCase(Locale.ROOT),
                "domain.resolution=" + resolution,
                "domain.extent=[0, 0, %s, %s]"
                        .formatted(width, this == HEXAGONS ? across * HexagonalPack.ROW_SPACING : width),
                "define.wavenumber=" + 2 * Math.PI * Math.max(1, Math.round(across / WAVELENGTH)) / width));
        if (this == POWER_LAW) {
            keys.add("ice.size_ratio=30");
        }
        keys.addAll(overrides);
        Case made = CaseFile.read(Path.of(this + ".toml"), Resources.text("/org/nilas/bench/" + resource), keys);
        return this == HEXAGONS ? CaseFile.withFloes(made, HexagonalPack.honeycomb(across)) : made;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
