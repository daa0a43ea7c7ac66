package org.nilas.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Polygon;
import org.nilas.casefile.CaseFile;
import org.nilas.dem.DemSetup;
import org.nilas.geometry.Grid;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.run.Engine;
import org.nilas.run.Plan;

/** Builds a case in a folder as a user would write it, and runs it. */
public final class Trial {
    private final Path folder;
    private final Map<String, String> keys = new LinkedHashMap<>();
    private final List<String> floes = new ArrayList<>();
    private final List<String> land = new ArrayList<>();

    public Trial(Path folder) {
        this.folder = folder;
    }

    /** Each setting is a dotted key, " = " and a TOML value. */
    public Trial set(String... settings) {
        Stream.of(settings).map(setting -> setting.split(" = ", 2)).forEach(halves -> keys.put(halves[0], halves[1]));
        return this;
    }

    public Trial withoutDrag() {
        return set("wind.drag = 0", "ocean.drag = 0");
    }

    /** A floe 1 m thick. */
    public Trial floe(Polygon outline, double u, double v, double omega) {
        return floe(outline, 1, u, v, omega);
    }

    public Trial floe(Polygon outline, double thickness, double u, double v, double omega) {
        floes.add(
                feature(outline, "\"thickness\":%s,\"u\":%s,\"v\":%s,\"omega\":%s".formatted(thickness, u, v, omega)));
        return this;
    }

    public Trial land(Polygon outline) {
        land.add(feature(outline, ""));
        return this;
    }

    private static String feature(Polygon outline, String properties) {
        String ring = Stream.of(outline.getCoordinates())
                .map(point -> "[" + point.x + "," + point.y + "]")
                .collect(Collectors.joining(","));
        return "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[%s]]}}"
                .formatted(properties, ring);
    }

    /** Writes the files, and returns the case's. */
    public Path write() {
        Map.of("ice.floes", floes, "domain.coast", land).forEach((key, features) -> {
            if (!features.isEmpty()) {
                save(
                        key + ".geojson",
                        "{\"type\":\"FeatureCollection\",\"features\":[\n" + String.join(",\n", features) + "]}");
                keys.put(key, "'" + key + ".geojson'");
            }
        });
        return save(
                "trial.toml",
                keys.entrySet().stream()
                        .map(entry -> entry.getKey() + " = " + entry.getValue() + "\n")
                        .collect(Collectors.joining()));
    }

    public Path save(String name, String text) {
        try {
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    public Plan plan() {
        return Plan.of(CaseFile.read(write(), List.of()));
    }

    public DemSetup setup() {
        return setup(plan());
    }

    public static DemSetup setup(Plan plan) {
        return (DemSetup) plan.setup();
    }

    /** Every frame of a bundled case. */
    public static List<Snapshot> bundled(String name, Platform platform, String... overrides) {
        Plan plan = Plan.of(CaseFile.read(Path.of("cases", name + ".toml"), List.of(overrides)));
        try (Engine engine = platform.open()) {
            return run(plan, engine, plan.source().output().grid());
        }
    }

    /** Every frame. */
    public List<Snapshot> run(Platform platform) {
        try (Engine engine = platform.open()) {
            return run(engine);
        }
    }

    public List<Snapshot> run(Engine engine) {
        Plan plan = plan();
        return run(
                plan,
                engine,
                keys.containsKey("output.resolution") || keys.containsKey("method")
                        ? plan.source().output().grid()
                        : new Grid(plan.source().domain().extent(), 1, 1));
    }

    private static List<Snapshot> run(Plan plan, Engine engine, Grid grid) {
        Model model = plan.start(engine);
        List<Snapshot> frames = new ArrayList<>(List.of(model.snapshot(grid)));
        for (long step = 0; step < plan.schedule().steps(); ) {
            step = plan.schedule().nextFrame(step);
            model.advanceTo(step);
            frames.add(model.snapshot(grid));
        }
        return frames;
    }

    public Snapshot last(Platform platform) {
        List<Snapshot> frames = run(platform);
        return frames.get(frames.size() - 1);
    }
}
