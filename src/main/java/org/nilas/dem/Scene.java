package org.nilas.dem;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.neighbors.Cells;
import org.nilas.thermo.ThermoParameters;
import org.nilas.twin.Setup;
import org.nilas.twin.Workspace;
import org.nilas.units.Words;

/** Everything that a floe simulation starts from, worked out on the host and the same for every back end. */
public final class Scene implements Setup {
    /** Pairs are listed while they are this far apart, as a share of the typical floe's size. */
    static final double SKIN = 0.1;

    /** A speed that sea ice reaches in a storm, m/s. */
    private static final double STORM_DRIFT = 0.5;

    /** A speed that no ice reaches unless the numbers have gone wrong, m/s. */
    private static final double ABSURD_SPEED = 50;

    private static final int BYTES_PER_BODY = 1200;

    private final Environment environment;
    private final DemParameters parameters;
    private final List<Floe> floes;
    private final List<Obstacles.Piece> pieces;
    private final double typicalSize;
    private final double smallestArea;
    private final double speed;
    private final Cells cells;
    private final Optional<ThermoParameters> thermodynamics;

    public Scene(
            Environment environment,
            DemParameters parameters,
            List<Floe> floes,
            Optional<ThermoParameters> thermodynamics) {
        this.thermodynamics = thermodynamics;
        this.environment = environment;
        this.parameters = parameters;
        this.floes = floes;
        typicalSize = Floe.typicalSize(floes);
        smallestArea =
                floes.stream().mapToDouble(floe -> floe.outline().area()).min().orElseThrow();
        speed = floes.stream()
                .mapToDouble(floe -> floe.velocity().length()
                        + Math.abs(floe.spin()) * floe.outline().radius())
                .reduce(STORM_DRIFT, Math::max);
        DoubleSummaryStatistics radii =
                floes.stream().mapToDouble(floe -> floe.outline().radius()).summaryStatistics();
        pieces = Obstacles.of(domain(), floes.size(), typicalSize, radii.getMax());
        double largestRadius = IntStream.range(floes.size(), bodies())
                .mapToDouble(id -> body(id).radius)
                .reduce(radii.getMax(), Math::max);
        boolean periodic = domain().boundary() == Domain.Boundary.PERIODIC;
        double needed = 2 * (radii.getMax() + largestRadius + skin());
        if (periodic
                && bodies() > 1
                && needed
                        > Math.min(domain().extent().width(), domain().extent().height())) {
            throw new InputException(
                    "a periodic domain must be at least %s each way, or two bodies could touch on both sides. Enlarge domain.extent."
                            .formatted(Words.length(needed)));
        }
        cells = Cells.of(domain().extent(), periodic, skin() / 2, bodies(), radii.getAverage(), largestRadius);
    }

    public Environment environment() {
        return environment;
    }

    public List<Floe> floes() {
        return floes;
    }

    @Override
    public int count() {
        return floes.size();
    }

    @Override
    public String noun() {
        return "floe";
    }

    @Override
    public Map<String, String> description() {
        Map<String, String> rows = new LinkedHashMap<>();
        rows.put(
                "Floes",
                "%s of typical size %s, with %s pieces of coast and wall"
                        .formatted(Words.count(count()), Words.length(typicalSize), Words.count(pieces.size())));
        double area = IntStream.range(0, count())
                .mapToDouble(
                        id -> mass(id) / parameters.density() / floes.get(id).thickness())
                .sum();
        rows.put(
                "Ice",
                Words.ice(area, floes.stream().mapToDouble(Floe::thickness).summaryStatistics()));
        rows.put(
                "Contacts",
                "%s law, stiffness %s Pa/m, damping %s Pa s/m%s"
                        .formatted(
                                parameters.law().name().toLowerCase(Locale.ROOT),
                                Words.number(parameters.stiffness(), 3),
                                Words.number(parameters.damping(), 3),
                                parameters.bonds().isPresent() ? ", frozen joints" : ""));
        return rows;
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new DemModel(this, schedule, workspace);
    }

    Optional<ThermoParameters> thermodynamics() {
        return thermodynamics;
    }

    /** The root of the mean floe area, m. */
    public double typicalSize() {
        return typicalSize;
    }

    @Override
    public double stableStep() {
        return new StableStep(this).longest();
    }

    /** For a dense pack. */
    @Override
    public long stateBytes() {
        return (long) bodies() * BYTES_PER_BODY * (parameters.bonds().isPresent() ? 2 : 1)
                + (long) count()
                        * thermodynamics.map(ThermoParameters::columnBytes).orElse(0);
    }

    Domain domain() {
        return environment.domain();
    }

    DemParameters parameters() {
        return parameters;
    }

    Cells cells() {
        return cells;
    }

    int bodies() {
        return floes.size() + pieces.size();
    }

    double skin() {
        return SKIN * typicalSize;
    }

    /** How far any point may move before the pairs are listed again; the shortfall from a half covers rounding. */
    double longestTravel() {
        return 0.49 * skin();
    }

    /** How fast floes may be expected to move, m/s. */
    double speed() {
        return speed;
    }

    double speedLimit() {
        return Math.max(ABSURD_SPEED, 10 * speed);
    }

    /** A floe's mass at the start, kg. Its true area is that on the map over the square of the scale where it starts. */
    double mass(int id) {
        Floe floe = floes.get(id);
        return parameters.density()
                * floe.thickness()
                * floe.outline().area()
                / Math.pow(environment.scaleAt(floe.position()), 2);
    }

    /** A new body in its first state. The floes have the first ids, and the fixed pieces the rest. */
    Body body(int id) {
        if (id >= floes.size()) {
            return new Body(id, pieces.get(id - floes.size()));
        }
        Floe floe = floes.get(id);
        // Ridging may not shrink a floe so far that the time step, chosen for the smallest, would fail it.
        double leastArea = Math.max(floe.outline().area() / 4, smallestArea / 2);
        return new Body(id, floe, mass(id), environment.scaleAt(floe.position()), leastArea);
    }
}
