package org.nilas.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.fault.RunException;

/** Small built-in cases that between them reach every kernel. */
public final class AcceptanceSuite {
    private static final List<String> CASES = List.of(
            "colliding.toml",
            "ridging.toml",
            "frozen.toml",
            "landfast.toml",
            "concave.toml",
            "season.toml",
            "crowded.toml",
            "bodies.toml",
            "smoothed.toml",
            "drifting.toml",
            "swarm.toml",
            "cells.toml",
            "phases.toml",
            "thaw.toml");
    private static final List<String> DATA = List.of("cape.geojson", "hooks.geojson", "spit.geojson", "voyage.csv");

    private AcceptanceSuite() {}

    /** The cases, read with the same overrides. */
    public static List<Case> cases(List<String> overrides) {
        List<String> files = Stream.concat(CASES.stream(), DATA.stream()).toList();
        try {
            Path folder = Files.createTempDirectory("nilas");
            try {
                for (String name : files) {
                    try (InputStream stream = AcceptanceSuite.class.getResourceAsStream("suite/" + name)) {
                        Files.copy(Objects.requireNonNull(stream, name), folder.resolve(name));
                    }
                }
                return CASES.stream()
                        .map(name -> CaseFile.read(folder.resolve(name), overrides))
                        .toList();
            } finally {
                for (String name : files) {
                    Files.deleteIfExists(folder.resolve(name));
                }
                Files.delete(folder);
            }
        } catch (IOException exception) {
            throw new RunException(
                    "the built-in cases need a temporary folder, and writing it failed: " + exception
                            + ". Free some space.",
                    exception);
        }
    }
}
