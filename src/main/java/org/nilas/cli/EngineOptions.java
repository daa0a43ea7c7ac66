package org.nilas.cli;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.Precision;
import org.nilas.fault.BackendException;
import org.nilas.fault.InputException;
import org.nilas.parallel.Communicator;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import picocli.CommandLine.Option;

/** The choice of back end, device and precision. */
final class EngineOptions {
    @Option(
            names = "--backend",
            paramLabel = "NAME",
            description = "${COMPLETION-CANDIDATES}. The default, auto, takes the best there is.")
    private Backend backend = Backend.AUTO;

    @Option(names = "--device", paramLabel = "N", description = "The device's number, as `nilas devices` lists it.")
    private @Nullable Integer device;

    @Option(
            names = "--precision",
            paramLabel = "NAME",
            description = "double (the default) or mixed. The reference is always double.")
    private Precision precision = Precision.DOUBLE;

    /** Opens the engine and prints its description. */
    Engine open(Subcommand command, Communicator world) {
        Engine engine = Engine.open(backend, number(), precision, world);
        command.row("Back end", engine.toString());
        engine.fallbackReasons().forEach(reason -> command.row("", reason));
        return engine;
    }

    /** The arguments that give another command the same engine: a list for each device that it may use. */
    List<List<String>> argumentsByDevice(int localRank) {
        try (Engine engine = Engine.open(backend, number(), precision, localRank)) {
            if (engine.device().isEmpty()) {
                return List.of(List.of("--backend=" + backend));
            }
            return (device == null ? Engine.devicesAlike(Engine.adapters(engine.backend())) : IntStream.of(device))
                    .mapToObj(each ->
                            List.of("--backend=" + engine.backend(), "--precision=" + precision, "--device=" + each))
                    .toList();
        }
    }

    private OptionalInt number() {
        return device == null ? OptionalInt.empty() : OptionalInt.of(device);
    }

    /** Opens an engine that has a device, refusing the reference. */
    Engine openDevice(Subcommand command) {
        if (backend == Backend.REFERENCE) {
            throw new InputException("the reference cannot be compared with itself. Choose another --backend.");
        }
        Engine engine = open(command, Communicator.alone());
        if (engine.device().isEmpty()) {
            throw new BackendException("there is no device to compare. " + String.join(" ", engine.fallbackReasons()));
        }
        return engine;
    }
}
