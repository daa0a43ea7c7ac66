package org.nilas.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.Case;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Schedule;
import org.nilas.run.Plan;
import org.nilas.units.Words;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints to its command line's output. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    PrintWriter out() {
        return Objects.requireNonNull(spec).commandLine().getOut();
    }

    /** Prints a labelled line; the labels of all commands line up. */
    void row(String label, String text) {
        out().printf(Locale.ROOT, "%-10s %s%n", label, Words.plain(text));
    }

    /** Locks the folder of --out, or else a new one under out/. */
    FolderLock lock(@Nullable Path out, String name) {
        Consumer<String> notes = note -> row("Note", note);
        return out == null ? FolderLock.onUnused(name, notes) : FolderLock.on(new OutputFolder(out), notes);
    }

    /** Prints a table with the first column left-aligned and the rest right-aligned. A short row is a remark. */
    void table(List<List<String>> rows) {
        List<List<String>> whole =
                rows.stream().filter(row -> row.size() == rows.get(0).size()).toList();
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> (column == 0 ? rows : whole)
                        .stream()
                                .mapToInt(row -> row.get(column).length())
                                .max()
                                .orElse(0))
                .toArray();
        rows.forEach(row -> out().println(IntStream.range(0, row.size())
                .mapToObj(column -> ("  %" + (column == 0 ? "-" : "") + Math.max(1, widths[column]) + "s")
                        .formatted(Words.plain(row.get(column))))
                .collect(Collectors.joining())
                .stripTrailing()));
    }

    void describe(Plan plan) {
        Case source = plan.source();

        Schedule schedule = plan.schedule();
        Extent extent = source.domain().extent();
        row(
                "Domain",
                "%s by %s, %s, %s boundary"
                        .formatted(
                                Words.length(extent.width()),
                                Words.length(extent.height()),
                                source.domain()
                                        .projection()
                                        .map(Projection::name)
                                        .orElse("a flat plane"),
                                source.domain().boundary().name().toLowerCase(Locale.ROOT)));
        plan.setup().description().forEach(this::row);
        source.thermodynamics()
                .ifPresent(columns -> row(
                        "Heat",
                        "%d layers, every %s%s"
                                .formatted(
                                        columns.layers(),
                                        Words.duration(columns.step()),
                                        columns.newIce().isPresent() ? ", with new ice" : "")));
        source.inputs().notes().forEach(note -> row("Note", note));
        if (!source.unused().isEmpty()) {
            row("Not used", String.join(", ", source.unused()));
        }
        row(
                "Time",
                "%s from %s UTC, in %s steps of %s, with %s frames"
                        .formatted(
                                Words.duration(schedule.duration()),
                                Words.instant(source.start()),
                                Words.count(schedule.steps()),
                                Words.duration(schedule.length(0)),
                                Words.count(schedule.frames())));
        if (schedule.length(0) > plan.stableStep() * (1 + 1e-6)) {
            row(
                    "Note",
                    "time.step is longer than the " + Words.duration(plan.stableStep()) + " that is known to be safe");
        }
    }
}
