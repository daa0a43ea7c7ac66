package org.nilas.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.casefile.InputSummary;
import org.nilas.casefile.toml.InputLog;
import org.nilas.fault.InputException;
import org.nilas.forcing.Environment;
import org.nilas.model.Snapshot;
import org.nilas.physics.thermo.ColumnSetup;
import org.nilas.physics.tide.Tide;
import org.nilas.report.StartPicture;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.units.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code nilas check}. */
@Command(name = "check", description = "Reads a case and all its data, and prints what would run. Runs nothing.")
final class CheckCommand extends Subcommand {
    @Mixin
    private CaseOptions caseOptions = new CaseOptions();

    @Option(
            names = "--picture",
            arity = "0..1",
            paramLabel = "FILE.png",
            preprocessor = OnlyPng.class,
            description = "Draws the first ice, the wind and the coast. The default file is CASE-check.png.")
    private @Nullable String picture;

    /** Lets the case follow --picture, by taking only the name of a PNG as the option's value. */
    static final class OnlyPng implements IParameterPreprocessor {
        // The interface asks for a Stack.
        @SuppressWarnings("JdkObsolete")
        @Override
        public boolean preprocess(
                Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            option.setValue(!arguments.isEmpty() && arguments.peek().matches("(?is).*\\.png") ? arguments.pop() : "");
            return true;
        }
    }

    @Override
    public Integer call() {
        Case source = caseOptions.read();
        // Print how the inputs were interpreted first, as that often explains an error.
        InputSummary summary = new InputSummary(source);
        for (InputLog.Input input : source.inputs().all()) {
            row("Input", input.key() + ": " + input.description());
            if (input instanceof InputLog.Gridded gridded) {
                InputException.at(source.file() + ": " + input.key(), () -> summary.describe(gridded))
                        .forEach(line -> row("", "  " + line));
            }
        }
        Plan plan = Plan.of(source);
        Environment environment =
                plan.setup() instanceof ColumnSetup column ? column.environment() : source.environment();
        double wind = environment.wind().peakSpeed(source.duration());
        double current = environment.current().peakSpeed(source.duration());
        plan.checkWeather();
        describe(plan);
        row("Wind", "up to " + Words.number(wind, 3) + " m/s");
        row("Current", "up to " + Words.number(current, 3) + " m/s");
        source.openTide()
                .filter(tide -> !(plan.setup() instanceof Tide))
                .ifPresent(tide -> tide.description().forEach(this::row));
        row(
                "Memory",
                "about " + Words.bytes((double) plan.setup().stateBytes())
                        + " on the device, and as much again on the host");
        if (picture != null) {
            draw(plan, environment, Path.of(picture.isEmpty() ? source.name() + "-check.png" : picture));
        }
        return Main.DONE;
    }

    private void draw(Plan plan, Environment environment, Path file) {
        Snapshot start =
                plan.start(Engine.reference()).snapshot(plan.source().output().grid());
        byte[] png = StartPicture.png(plan.source(), environment, start);
        try {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            Files.write(file, png);
        } catch (IOException exception) {
            throw new InputException(
                    file + " cannot be written (" + exception + "). Name another after --picture.", exception);
        }
        row("Picture", file.toString());
    }
}
