package org.nilas.dem;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.body.NewBodies;
import org.nilas.dem.body.Obstacles;
import org.nilas.dem.body.Outlines;
import org.nilas.dem.body.PackSummary;
import org.nilas.dem.body.Structure;
import org.nilas.dem.neighbor.SearchGrid;
import org.nilas.dem.season.Season;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Words;

/**
 * Everything that a floe simulation starts from, worked out on the host. What it says of the whole pack is the same for every
 * back end and number of ranks; the floes that it holds are only those that this rank has made.
 */
public final class DemSetup implements Setup {

    /** A speed that sea ice reaches in a storm, m/s. */
    private static final double STORM_DRIFT = 0.5;

    private static final int BYTES_PER_BODY = 1500;

    /** Another extent gives another random pack, whose largest floe may be this much larger. */
    private static final double PERIODIC_MARGIN = 2;

    /** Steps that differ by less than this factor are the same. */
    private static final double ROUNDING = 1 + 1e-9;

    /** How many floes go to the store at a time. */
    private static final int BLOCK = 1 << 14;

    private final DemContext context;
    private final Optional<ThermoParameters> thermodynamics;
    private final Communicator world;
    private List<Floe> floes;
    private final List<Structure> structures;
    private final PackSummary pack;
    private final int count;
    private final List<Obstacles.Piece> pieces;

    private final double smallestArea;

    private final int mostCorners;
    private final SearchGrid searchGrid;
    private final StableStep.Steps steps;

    /**
     * The ranks' floes, taken in the order of the ranks, are the pack in the order of its ids.
     *
     * @param structures the same on every rank
     */
    public DemSetup(
            Environment environment,
            DemParameters parameters,
            Optional<ThermoParameters> thermodynamics,
            Communicator world,
            List<Floe> floes,
            List<Structure> structures) {
        this.structures = structures;
        this.thermodynamics = thermodynamics;
        this.world = world;
        this.floes = floes;
        pack = new PackSummary(floes, environment, world);
        count = pack.count;
        boolean growing = thermodynamics.flatMap(ThermoParameters::newIce).isPresent();
        boolean changing = hasMixedLayer() || parameters.splitCohesion().isPresent();
        Domain domain = environment.domain();
        double typicalSize = count == 0 ? domain.resolution() : Math.sqrt(pack.area.mean());
        double newSize =
                growing ? Math.sqrt(Season.cells(domain).cell(0, 0).polygon().area()) : typicalSize;
        double largestFloe = pack.radius.most();
        double largestGrown = growing ? FloeLimits.grownRadius(newSize, largestFloe) : largestFloe;
        pieces = Obstacles.of(domain, typicalSize, largestGrown);
        List<Outline> others = Stream.concat(
                        structures.stream().map(Structure::outline),
                        pieces.stream().map(piece -> piece.shape().outline()))
                .toList();
        double largestOther = others.stream().mapToDouble(Outline::radius).max().orElse(0);
        int floeCorners =
                (int) Math.max(changing ? FloeLimits.CORNERS : 0, pack.corners.most() + Outlines.SPARE_CORNERS);
        mostCorners = others.stream().mapToInt(Outline::mostCorners).reduce(floeCorners, Math::max);
        double fitting = radiusThatFits(domain, largestFloe, largestOther, DemContext.SKIN * typicalSize);
        FloeLimits limits =
                FloeLimits.of(newSize, pack.area.most(), Math.min(largestGrown, fitting), mostCorners, growing);
        smallestArea = changing ? Math.min(pack.area.least(), limits.leastArea()) : pack.area.least();
        context = new DemContext(
                environment,
                parameters,
                typicalSize,
                count == 0 ? 1 : pack.thickness.mean(),
                structures.stream()
                        .mapToDouble(Structure::topSpeed)
                        .reduce(Math.max(STORM_DRIFT, pack.speed.most()), Math::max),
                Optional.of(limits).filter(given -> changing),
                OptionalDouble.empty());
        searchGrid = searchGridFor(Math.max(limits.largestRadius(), largestOther));
        steps = new StableStep(context).of(floes, structures, world);
    }

    /** Where the sea may freeze, floes are expected to cover at least half the domain. */
    private int expectedCount() {
        return Math.max(count, context.grows() ? Season.cells(context.domain()).cells() / 2 : 0);
    }

    private SearchGrid searchGridFor(double largestRadius) {
        Domain domain = context.domain();
        return SearchGrid.of(
                domain.extent(),
                domain.boundary() == Domain.Boundary.PERIODIC,
                context.skin() / 2,
                expectedCount() / world.size() + pieces.size(),
                count == 0 ? context.typicalSize() : pack.radius.mean(),
                largestRadius);
    }

    /** The largest radius at which a floe cannot touch a body on both sides of a periodic domain. Throws if a floe is too large already. */
    private double radiusThatFits(Domain domain, double largestFloe, double largestOther, double skin) {
        if (domain.boundary() != Domain.Boundary.PERIODIC) {
            return Double.POSITIVE_INFINITY;
        }
        double side = Math.min(domain.extent().width(), domain.extent().height());
        double needed = 2 * (largestFloe + Math.max(largestFloe, largestOther) + skin);
        if (count + structures.size() + pieces.size() > 1 && needed > side) {
            throw new InputException(
                    ("the largest floe is %s across, so in this periodic domain two bodies could touch on both sides. "
                                    + ("Use smaller floes (a finer domain.resolution, "
                                            + "or a smaller ice.size_ratio), or make domain.extent at least %s each way."))
                            .formatted(
                                    Words.length(2 * largestFloe), Words.length(Math.ceil(PERIODIC_MARGIN * needed))));
        }
        double both = side / 2 - skin;
        return Math.max(largestFloe, Math.min(both / 2, both - largestOther));
    }

    boolean hasMixedLayer() {
        return thermodynamics.flatMap(ThermoParameters::water).isPresent();
    }

    public Environment environment() {
        return context.environment();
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
                        .formatted(Words.count(count), Words.length(typicalSize()), Words.count(pieces.size())));
        rows.put(
                "Ice",
                count == 0
                        ? "none at the start"
                        : Words.ice(
                                count * pack.trueArea.mean(),
                                DoubleStream.of(pack.thickness.least(), pack.thickness.most())
                                        .summaryStatistics()));
        rows.put(
                "Contacts",
                "%s law, stiffness %s Pa/m, damping %s Pa s/m%s"
                        .formatted(
                                context.parameters().law().name().toLowerCase(Locale.ROOT),
                                Words.number(context.parameters().stiffness(), 3),
                                Words.number(context.parameters().damping(), 3),
                                context.parameters().bonds().isPresent() ? ", bonds" : ""));
        if (steps.automatic() > steps.safe()) {
            rows.put(
                    "Step",
                    "up to %s; past %s the stiffest contacts are limited"
                            .formatted(Words.duration(steps.automatic()), Words.duration(steps.safe())));
        }
        return rows;
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new DemModel(this, schedule, workspace);
    }

    @Override
    public void freeInitialState() {
        floes = List.of();
    }

    /** The convex pieces of land that floes can reach. */
    public List<ConvexPolygon> land() {
        return pieces.stream()
                .filter(piece -> piece.obstacle() <= Obstacles.FIRST_LAND)
                .map(Obstacles.Piece::outline)
                .toList();
    }

    /** The root of the mean floe area, m. */
    public double typicalSize() {
        return context.typicalSize();
    }

    @Override
    public double stableStep() {
        return steps.automatic();
    }

    /** For a dense pack, over all ranks. */
    @Override
    public long stateBytes() {
        return (long) (expectedCount() + pieces.size())
                        * BYTES_PER_BODY
                        * (context.parameters().bonds().isPresent() ? 2 : 1)
                + (long) expectedCount()
                        * thermodynamics.map(ThermoParameters::columnBytes).orElse(0);
    }

    Optional<ThermoParameters> thermodynamics() {
        return thermodynamics;
    }

    Communicator world() {
        return world;
    }

    DemContext context() {
        return context;
    }

    /** Contacts are limited only up to the automatic step. Past it, a floe whose contacts are too stiff stops the run. */
    DemContext contextFor(double step) {
        return step > ROUNDING * steps.safe() && step <= ROUNDING * steps.automatic()
                ? context.limitedTo(step)
                : context;
    }

    SearchGrid searchGrid() {
        return searchGrid;
    }

    /** Every rank holds them all. */
    List<Obstacles.Piece> pieces() {
        return pieces;
    }

    /** The area on the map of the smallest floe that the time step was chosen for. */
    double smallestArea() {
        return smallestArea;
    }

    /** The most corners that any part has room for. */
    int mostCorners() {
        return mostCorners;
    }

    List<Structure> structures() {
        return structures;
    }

    /** Gives an empty store the floes that this rank has made. */
    void addBodies(Bodies bodies) {
        NewBodies rows = new NewBodies(bodies);
        bodies.store.takeIds(count);
        bodies.store.reserve(floes.size() + structures.size() + pieces.size());
        rows.reserveOutlines(floes, pieces);
        for (int first = 0; first < floes.size(); first += BLOCK) {
            List<Floe> block = List.copyOf(floes.subList(first, Math.min(first + BLOCK, floes.size())));
            bodies.store.append(rows.floes(block, pack.firstId + first, smallestArea));
        }
    }
}
