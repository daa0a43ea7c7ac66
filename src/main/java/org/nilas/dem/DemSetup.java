package org.nilas.dem;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Workspace;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.neighbors.Cells;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * Everything that a floe simulation starts from, worked out on the host. What it says of the whole pack is the same for every
 * back end and number of ranks; the floes that it holds are only those that this rank has made.
 */
public final class DemSetup implements Setup {
    /** Pairs are listed while they are this far apart, as a share of the typical floe's size. */
    static final double SKIN = 0.1;

    /** A speed that sea ice reaches in a storm, m/s. */
    private static final double STORM_DRIFT = 0.5;

    /** A speed that no ice reaches unless the numbers have gone wrong, m/s. */
    private static final double ABSURD_SPEED = 50;

    /** Means are summed in whole multiples of the largest term over this, which no order of summing can change. */
    private static final double QUANTA = 1 << 26;

    private static final int BYTES_PER_BODY = 1500;

    private final Environment environment;
    private final DemParameters parameters;
    private final Optional<ThermoParameters> thermodynamics;
    private final Communicator world;
    private final List<Floe> floes;
    private final int firstId;
    private final int count;
    private final List<Obstacles.Piece> pieces;
    private final double typicalSize;
    private final double smallestArea;
    private final double speed;
    private final int mostCorners;
    private final Cells cells;
    private final double stableStep;
    private final String ice;

    /** The ranks' floes, taken in the order of the ranks, are the pack in the order of its ids. */
    public DemSetup(
            Environment environment,
            DemParameters parameters,
            Optional<ThermoParameters> thermodynamics,
            Communicator world,
            List<Floe> floes) {
        this.environment = environment;
        this.parameters = parameters;
        this.thermodynamics = thermodynamics;
        this.world = world;
        this.floes = floes;
        double[][] counts = world.share(floes.size());
        firstId = Stream.of(counts)
                .limit(world.rank())
                .mapToInt(own -> (int) own[0])
                .sum();
        count = Stream.of(counts).mapToInt(own -> (int) own[0]).sum();
        typicalSize = Math.sqrt(mean(floe -> floe.outline().area()));
        smallestArea = -greatest(floe -> -floe.outline().area());
        speed = Math.max(
                STORM_DRIFT,
                greatest(floe -> floe.velocity().length()
                        + Math.abs(floe.spin()) * floe.outline().radius()));
        double largestFloe = greatest(floe -> floe.outline().radius());
        pieces = Obstacles.of(domain(), typicalSize, largestFloe);
        double largestRadius = fixedBodies(0).mapToDouble(body -> body.radius).reduce(largestFloe, Math::max);
        mostCorners = fixedBodies(0)
                .mapToInt(body -> body.rooms[0])
                .reduce(
                        (int) greatest(floe -> floe.outline().parts().stream()
                                        .mapToInt(ConvexPolygon::size)
                                        .max()
                                        .orElseThrow())
                                + Body.SPARE_CORNERS,
                        Math::max);
        boolean periodic = domain().boundary() == Domain.Boundary.PERIODIC;
        double needed = 2 * (largestFloe + largestRadius + skin());
        if (periodic
                && count + pieces.size() > 1
                && needed
                        > Math.min(domain().extent().width(), domain().extent().height())) {
            throw new InputException(
                    "a periodic domain must be at least %s each way, or two bodies could touch on both sides. Enlarge domain.extent."
                            .formatted(Words.length(needed)));
        }
        cells = Cells.of(
                domain().extent(),
                periodic,
                skin() / 2,
                bodiesOnARank(),
                mean(floe -> floe.outline().radius()),
                largestRadius);
        stableStep = -world.greatest(-new StableStep(this).longest())[0];
        DoubleSummaryStatistics thickness = DoubleStream.of(
                        -greatest(floe -> -floe.thickness()), greatest(Floe::thickness))
                .summaryStatistics();
        ice = Words.ice(count * mean(this::trueArea), thickness);
    }

    private double greatest(ToDoubleFunction<Floe> value) {
        return world.greatest(floes.parallelStream().mapToDouble(value).max().orElse(-Double.MAX_VALUE))[0];
    }

    private double mean(ToDoubleFunction<Floe> value) {
        double quantum = greatest(value) / QUANTA;
        return world.sum(floes.parallelStream()
                        .mapToDouble(floe -> Math.rint(value.applyAsDouble(floe) / quantum))
                        .sum())[0]
                / count
                * quantum;
    }

    public Environment environment() {
        return environment;
    }

    /** Those that this rank has made. */
    public List<Floe> floes() {
        return floes;
    }

    @Override
    public int count() {
        return count;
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
                        .formatted(Words.count(count), Words.length(typicalSize), Words.count(pieces.size())));
        rows.put("Ice", ice);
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

    /** The root of the mean floe area, m. */
    public double typicalSize() {
        return typicalSize;
    }

    @Override
    public double stableStep() {
        return stableStep;
    }

    /** For a dense pack, over all ranks. */
    @Override
    public long stateBytes() {
        return (long) (count + pieces.size())
                        * BYTES_PER_BODY
                        * (parameters.bonds().isPresent() ? 2 : 1)
                + (long) count
                        * thermodynamics.map(ThermoParameters::columnBytes).orElse(0);
    }

    Optional<ThermoParameters> thermodynamics() {
        return thermodynamics;
    }

    Communicator world() {
        return world;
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

    /** About how many bodies a rank holds. */
    int bodiesOnARank() {
        return count / world.size() + pieces.size();
    }

    /** The most corners that any part has room for. */
    int mostCorners() {
        return mostCorners;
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

    /** That on the map over the square of the scale where it starts, m². */
    private double trueArea(Floe floe) {
        return floe.outline().area() / Math.pow(environment.scaleAt(floe.position()), 2);
    }

    /** This rank's floes as new bodies in their first state. */
    List<FloeRecord> records() {
        return IntStream.range(0, floes.size())
                .parallel()
                .mapToObj(index -> {
                    Floe floe = floes.get(index);
                    // Ridging may not shrink a floe so far that the time step, chosen for the smallest, would fail it.
                    double leastArea = Math.max(floe.outline().area() / 4, smallestArea / 2);
                    return new FloeRecord(
                            firstId + index,
                            new Body(
                                    floe,
                                    parameters.density() * floe.thickness() * trueArea(floe),
                                    environment.scaleAt(floe.position()),
                                    leastArea));
                })
                .toList();
    }

    /** New bodies for the pieces of land and wall, numbered to follow some floes. Every rank holds them all. */
    Stream<Body> fixedBodies(int floeCount) {
        return IntStream.range(0, pieces.size()).mapToObj(index -> new Body(floeCount, index, pieces.get(index)));
    }
}
