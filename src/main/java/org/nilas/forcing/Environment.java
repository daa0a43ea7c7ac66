package org.nilas.forcing;

import java.time.Instant;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.device.Constants;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The external forcing of the ice: wind, current, sea-surface slope and Coriolis parameter, on the nodes of a grid over the domain.
 * Kernel: kernels/forcing/environment.cl.
 */
public final class Environment {
    /** The acceleration of gravity, m/s². */
    public static final double GRAVITY = 9.81;

    private static final double MIN_CELLS = 128 * 128;
    private static final double MAX_CELLS = 512 * 512;

    private final Domain domain;
    private final Grid grid;
    private final double perX;
    private final double perY;
    private final Fluid air;
    private final Fluid water;
    private final Flow wind;
    private final Flow current;
    private final double[] surface;
    private final Optional<double[]> seabed;
    private final Sites sites;
    private final Optional<Tides> tides;
    private final Coupling coupling;
    private final Instant start;
    private final double duration;

    /** A point's cell on the grid, given by its lower left node, and the point's position in that cell, from 0 to 1. */
    public record GridPosition(int node, double rightward, double upward) {}

    /** One component of a field near a point: its value, and its derivatives along x and y. */
    public record Sample(double value, double alongX, double alongY) {
        public Sample toward(Sample other, double fraction) {
            return new Sample(
                    interpolate(value, other.value, fraction),
                    interpolate(alongX, other.alongX, fraction),
                    interpolate(alongY, other.alongY, fraction));
        }

        /** The value at a small offset, extrapolated linearly. */
        public double at(Vector arm) {
            return value + alongX * arm.x() + alongY * arm.y();
        }
    }

    /** The tides, if there are any, add to the water's own current. Where a depth is given, thick ice grounds. */
    public Environment(
            Domain domain,
            Fluid air,
            Fluid water,
            Optional<Tides> tides,
            Optional<ScalarField> depth,
            Coupling coupling,
            Instant start,
            double duration) {
        this(domain, defaultGrid(domain), air, water, tides, depth, coupling, start, duration);
    }

    private Environment(
            Domain domain,
            Grid grid,
            Fluid air,
            Fluid water,
            Optional<Tides> tides,
            Optional<ScalarField> depth,
            Coupling coupling,
            Instant start,
            double duration) {
        this.coupling = coupling;
        this.grid = grid;
        this.tides = tides;
        this.start = start;
        this.duration = duration;
        this.domain = domain;
        this.air = air;
        this.water = water;
        perX = 1 / grid.cellWidth();
        perY = 1 / grid.cellHeight();
        sites = Sites.nodes(domain, grid);
        wind = flowOf(air, GivenFields.Key.WIND_U, GivenFields.Key.WIND_V, Flow.Gaps.REFUSED);
        current = flowOf(water, GivenFields.Key.OCEAN_U, GivenFields.Key.OCEAN_V, Flow.Gaps.STILL);
        surface = sites.interleave(node -> new Vector(domain.coriolisAt(sites.site(node)), sites.scale(node)));
        seabed = depth.map(field -> Seabed.depths(field, domain, grid, start));
    }

    private Flow flowOf(Fluid fluid, GivenFields.Key u, GivenFields.Key v, Flow.Gaps gaps) {
        Flow own = Flow.of(fluid.velocity(), sites, start, duration, gaps).readAhead(duration);
        return coupling.given()
                .<Flow>map(given -> new ReplaceableFlow(own, given, u, v, sites, gaps))
                .orElse(own);
    }

    /** The forcing at the centre of the domain only, for a single column of ice. */
    public static Environment atCentre(Domain domain, Fluid air, Fluid water, Instant start, double duration) {
        Vector centre = domain.extent().centre();
        return new Environment(
                domain,
                new Grid(new Extent(centre.x(), centre.y(), centre.x() + 1, centre.y() + 1), 1, 1),
                air,
                water,
                Optional.empty(),
                Optional.empty(),
                Coupling.NONE,
                start,
                duration);
    }

    private static Grid defaultGrid(Domain domain) {
        Extent extent = domain.extent();
        return Grid.of(
                extent,
                Math.min(domain.resolution(), Math.sqrt(extent.width() * extent.height() / MIN_CELLS)),
                MAX_CELLS);
    }

    /** Opens the wind, current and slope at the start of the run. Each model needs its own, as they hold its time. */
    public Forcing open() {
        Tides.Sea sea = tides.map(given -> given.start(sites, current, duration))
                .orElseGet(() -> new Tides.Sea(current, new ZeroSlope(sites.size()), Optional.empty()));
        return new Forcing(
                new FlowWindow(wind), new FlowWindow(sea.current()), new FlowWindow(sea.slope()), sea.feedback());
    }

    /** The slope of a sea that has no tide. */
    private record ZeroSlope(int sites) implements Flow {
        @Override
        public SliceTimes times() {
            return SliceTimes.STEADY;
        }

        @Override
        public double[] slice(int index) {
            return new double[2 * sites];
        }
    }

    public Coupling coupling() {
        return coupling;
    }

    public boolean isTidal() {
        return tides.isPresent();
    }

    /** At each node in turn, the depth (m) and padding; empty where ice does not ground. */
    public Optional<double[]> seabed() {
        return seabed;
    }

    /** The nodes of the grid. */
    public Sites sites() {
        return sites;
    }

    public Instant start() {
        return start;
    }

    /** The duration of the run, s. */
    public double duration() {
        return duration;
    }

    public Domain domain() {
        return domain;
    }

    public Grid grid() {
        return grid;
    }

    public Fluid air() {
        return air;
    }

    public Fluid water() {
        return water;
    }

    public Flow wind() {
        return wind;
    }

    public Flow current() {
        return current;
    }

    /** At each node in turn, the Coriolis parameter (1/s) and the map's scale. */
    public double[] surface() {
        return surface;
    }

    /** Map metres per true metre. */
    public double scaleAt(Vector point) {
        return sample(surface, 1, gridPositionOf(point)).value();
    }

    /** The largest magnitude of the Coriolis parameter, 1/s. */
    public double peakCoriolis() {
        return IntStream.range(0, grid.nodes())
                .mapToDouble(node -> Math.abs(surface[2 * node]))
                .max()
                .orElse(0);
    }

    public GridPosition gridPositionOf(Vector point) {
        double x = (point.x() - grid.extent().minX()) * perX;
        double y = (point.y() - grid.extent().minY()) * perY;
        int column = Math.max(0, Math.min((int) x, grid.columns() - 1));
        int row = Math.max(0, Math.min((int) y, grid.rows() - 1));
        return new GridPosition(row * (grid.columns() + 1) + column, x - column, y - row);
    }

    /** Both components of a field that has two values at each node. */
    public Vector vectorAt(double[] field, GridPosition place) {
        return new Vector(
                sample(field, 0, place).value(), sample(field, 1, place).value());
    }

    /** Bilinear interpolation of the first or second component of a field that has two values at each node. */
    public Sample sample(double[] field, int component, GridPosition place) {
        int index = 2 * place.node() + component;
        double lowerLeft = field[index];
        double lowerRight = field[index + 2];
        double upperLeft = field[index + 2 * (grid.columns() + 1)];
        double upperRight = field[index + 2 * (grid.columns() + 2)];
        double lower = interpolate(lowerLeft, lowerRight, place.rightward());
        double upper = interpolate(upperLeft, upperRight, place.rightward());
        return new Sample(
                interpolate(lower, upper, place.upward()),
                interpolate(lowerRight - lowerLeft, upperRight - upperLeft, place.upward()) * perX,
                (upper - lower) * perY);
    }

    private static double interpolate(double from, double to, double fraction) {
        return from + (to - from) * fraction;
    }

    private static boolean isUniform(double[] field) {
        return IntStream.range(0, field.length).allMatch(index -> field[index] == field[index % 2]);
    }

    private boolean staysUniform(Flow flow) {
        return coupling.given().isEmpty() && flow.times().seconds().length == 1 && isUniform(flow.slice(0));
    }

    /** Adds the constants that environment.cl needs. */
    public Constants define(Constants constants) {
        Extent extent = domain.extent();
        return Seabed.define(constants, seabed.isPresent())
                .ordinals("BOUNDARY_", Domain.Boundary.values())
                .integer("BOUNDARY", domain.boundary().ordinal())
                .exact("MIN_X", extent.minX())
                .exact("MIN_Y", extent.minY())
                .exact("MAX_X", extent.maxX())
                .exact("MAX_Y", extent.maxY())
                .integer("FORCING_COLUMNS", grid.columns())
                .integer("FORCING_ROWS", grid.rows())
                .exact("FORCING_PER_X", perX)
                .exact("FORCING_PER_Y", perY)
                .flag("WIND_IS_STEADY", wind.times().seconds().length == 1)
                .flag("CURRENT_IS_STEADY", !isTidal() && current.times().seconds().length == 1)
                .flag("SURFACE_IS_UNIFORM", isUniform(surface))
                .flag("WIND_IS_UNIFORM", staysUniform(wind))
                .flag("CURRENT_IS_UNIFORM", !isTidal() && staysUniform(current))
                .flag("TIDAL", isTidal())
                .real("GRAVITY", GRAVITY)
                .exact("FORCING_MIN_X", grid.extent().minX())
                .exact("FORCING_MIN_Y", grid.extent().minY())
                .real("AIR_DRAG_FACTOR", air.dragFactor())
                .real("AIR_TURNING_X", Math.cos(air.turningAngle()))
                .real("AIR_TURNING_Y", Math.sin(air.turningAngle()))
                .real("WATER_DRAG_FACTOR", water.dragFactor())
                .real("WATER_TURNING_X", Math.cos(water.turningAngle()))
                .real("WATER_TURNING_Y", Math.sin(water.turningAngle()));
    }
}
