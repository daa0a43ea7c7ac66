package org.nilas.casefile;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.fault.Limit;
import org.nilas.forcing.Coupling;
import org.nilas.forcing.Domain;
import org.nilas.forcing.GivenFields;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Station;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [output] and [stations]. */
final class OutputSection {
    private static final int DEFAULT_INTERVALS = 8;
    private static final int DEFAULT_READINGS = 288;
    private static final double DAY = 86_400;

    private static final double MAX_FIELD_CELLS = 2048 * 2048;

    /** The heap that one cell of fields.nc needs, in a frame and in the report. */
    private static final double MIN_CELL_BYTES = 260;

    private OutputSection() {}

    /** The default station interval is at least the thermodynamic time step. */
    static Case.Output read(CaseContext context, double duration, double thermodynamicStep) {
        Section output = context.root().section("output");
        Domain domain = context.domain();
        boolean column = context.method() == Method.COLUMN;
        Range intervals = new Range(
                every -> every > 0 && duration / every <= Limit.FRAMES.most(),
                "more than 0, and give at most a million frames");
        double span = duration > 0 ? duration : DEFAULT_INTERVALS * DAY;
        double every = output.number("every", Dimension.TIME, intervals, span / DEFAULT_INTERVALS);
        Grid grid = column ? new Grid(domain.extent(), 1, 1) : grid(output, domain);
        List<Station> stations = column
                ? List.of(new Station("column", domain.extent().centre()))
                : stations(context.root().section("stations"), domain);
        return new Case.Output(
                every,
                grid,
                ChosenVariables.read(output),
                output.numberOr("frame", "series_every", Dimension.TIME, intervals),
                stations,
                stations.isEmpty()
                        ? every
                        : output.number(
                                "station_every",
                                Dimension.TIME,
                                intervals,
                                Math.max(span / DEFAULT_READINGS, thermodynamicStep)),
                context.root().has("bodies")
                        ? OptionalDouble.of(
                                output.number("loads_every", Dimension.TIME, intervals, span / DEFAULT_READINGS))
                        : OptionalDouble.empty(),
                output.isWord("checkpoint_every", "never", false)
                        ? new Case.Checkpoints(false, OptionalDouble.empty())
                        : new Case.Checkpoints(
                                true, output.numberOr("auto", "checkpoint_every", Dimension.TIME, Range.POSITIVE)),
                Stream.of("every", "station_every", "loads_every")
                        .filter(key -> !output.has(key))
                        .map(key -> "output." + key)
                        .toList());
    }

    /** A run that a program drives has mean fluxes unless its case says otherwise. */
    static Coupling coupling(CaseContext context, Grid grid, boolean driven) {
        Section output = context.root().section("output");
        return new Coupling(
                context.method().hasIce() && context.method() != Method.COLUMN && output.flag("mean_fluxes", driven),
                driven
                        ? Optional.of(new GivenFields(context.domain(), grid, output.inputs()::note))
                        : Optional.empty());
    }

    private static Grid grid(Section output, Domain domain) {
        double resolution = output.number("resolution", Dimension.LENGTH, Range.POSITIVE, domain.resolution());
        Grid grid = Grid.of(domain.extent(), resolution, MAX_FIELD_CELLS);
        String cells = Words.count(grid.cells()) + " cells";
        if (output.has("resolution")) {
            Limit.checkMemory(
                    output.origin("resolution") + " gives " + cells + ", which",
                    MIN_CELL_BYTES * grid.cells(),
                    "output.resolution");
        }
        if (domain.extent().width() * domain.extent().height() > MAX_FIELD_CELLS * resolution * resolution) {
            output.inputs()
                    .note("output.resolution is raised to " + Words.length(grid.cellWidth()) + ", which gives " + cells
                            + ". fields.nc holds no more");
        }
        return grid;
    }

    static List<Station> stations(Section section, Domain domain) {
        return section.keys().stream()
                .map(name -> {
                    checkName(section, name, name);
                    Vector position = DomainSection.point(
                            section, name, section.note(name, section.raw(name).orElseThrow()), domain);
                    if (!domain.extent().contains(position) || domain.land().covers(position)) {
                        throw section.problem(
                                name,
                                "lies at " + domain.describe(position)
                                        + (domain.extent().contains(position) ? ", on land." : ", outside the domain.")
                                        + " Move it.");
                    }
                    return new Station(name, position);
                })
                .toList();
    }

    /** A name goes into tables and reports as it is. */
    static void checkName(Section section, String key, String name) {
        if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} _.-]{0,63}")) {
            throw section.problem(
                    key,
                    "is not a plain name. Use up to 64 letters, digits, spaces and _ . -, beginning with a letter or digit.");
        }
    }
}
