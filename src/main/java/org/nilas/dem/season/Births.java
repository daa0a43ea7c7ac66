package org.nilas.dem.season;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.body.NewBodies;
import org.nilas.dem.body.Reshaping;
import org.nilas.dem.packing.SeaTiles;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.GridCutter;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.particles.Rows;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Makes floes of the frazil that lies too far from any floe, and of the ice that has come in through an open side. A new floe is its tile's
 * Voronoi cell, trimmed clear of land and of other floes. Every rank finds the same ones, on the host, as the first pack is made.
 */
final class Births {
    /** Frazil makes a floe once it would cover this share of the room that there is. */
    private static final double LEAST_COVER = 0.8;

    /** Inflow makes a floe once it would cover this share of a cell. */
    private static final double LEAST_INFLOW = 0.5;

    private final SeasonState state;
    private final FloeCover cover;
    private final MixedLayer water;
    private final SeaTiles tiles;
    private final double smallestArea;

    /** A new floe, with the row of its column, and whether it froze here. */
    private record Birth(Floe floe, double mass, double[] column, boolean frozen) {}

    /** The host's copy of the cells during one pass: the water's heat, that heat before any was taken, the cover, and the inflow's area. */
    private record Cells(double[] heat, double[] firstHeat, double[] ice, double[] inflow) {}

    Births(SeasonState state, FloeCover cover, double smallestArea) {
        this.state = state;
        this.cover = cover;
        this.smallestArea = smallestArea;
        water = state.water();
        DemContext context = state.bodies().context;
        tiles = new SeaTiles(
                context.domain(),
                water.grid,
                context.parameters().seed(),
                state.limits().leastArea());
    }

    /** Returns whether any floe was born. The root's store gets them all. {@code seconds} have passed since the last call. */
    boolean make(double time, double seconds) {
        int count = water.grid.cells();
        Cells cells = new Cells(
                water.heat.read(0, count),
                water.heat.read(0, count),
                water.cover.read(0, count),
                cover.inflowArea.read(0, count));
        if (state.bodies().context.parameters().inflow()) {
            new Inflow(water, cover).add(cells.inflow(), cells.ice(), seconds);
        }
        double leastArea = state.limits().leastArea();
        int[] ready = IntStream.range(0, count)
                .filter(cell ->
                        hasInflow(cells, cell) || Math.min(frazilArea(cells, cell), openArea(cells, cell)) >= leastArea)
                .toArray();
        List<Birth> births = new ArrayList<>();
        if (ready.length > 0) {
            NearbyFloes floes = new NearbyFloes(state, cover, ready);
            double[] current = state.forcing().current.window().at(time);
            for (int cell : ready) {
                for (ConvexPolygon piece :
                        hasInflow(cells, cell) ? tiles.freshPieces(cell, Math.round(time)) : tiles.pieces(cell)) {
                    ConvexPolygon room = Reshaping.simplify(
                            floes.clear(NearbyFloes.withinReach(piece, water.grid, cell), leastArea),
                            FloeLimits.CORNERS,
                            Math.sqrt(leastArea));
                    if (state.limits().allows(room)) {
                        (hasInflow(cells, cell)
                                        ? fromInflow(room, cell, cells, floes)
                                        : fromFrazil(room, cells, current))
                                .ifPresent(births::add);
                    }
                }
            }
        }
        water.heat.write(cells.heat());
        cover.inflowArea.write(cells.inflow());
        int firstId = state.bodies().store.takeIds(births.size());
        if (state.world().isRoot() && !births.isEmpty()) {
            state.bodies().store.append(rows(births, firstId));
        }
        return !births.isEmpty();
    }

    private boolean hasInflow(Cells cells, int cell) {
        return cells.inflow()[cell] >= LEAST_INFLOW * cover.cellArea();
    }

    /** m² on the map. */
    private double openArea(Cells cells, int cell) {
        return (1 - cells.ice()[cell * water.cover.field().width() + MixedLayer.CONCENTRATION])
                * water.seaFraction(cell)
                * cover.cellArea();
    }

    /** What a cell's frazil would cover as new ice, m² on the map. */
    private double frazilArea(Cells cells, int cell) {
        Thermodynamics thermodynamics = state.thermodynamics();
        return cells.heat()[cell]
                / (thermodynamics.newIceEnthalpy() * state.density() * thermodynamics.newThickness())
                * water.seaFraction(cell)
                * cover.cellArea();
    }

    /** A floe of no more than some area, on the map, if that leaves it within the limits. */
    private Optional<Floe> floeIn(ConvexPolygon room, double area, double thickness, Vector velocity) {
        Vector centroid = room.centroid();
        double factor = Math.min(1, Math.sqrt(area / room.area()));
        ConvexPolygon shape = room.map(corner -> corner.minus(centroid).times(factor));
        return Optional.of(new Floe(
                        Outline.of(shape), state.bodies().context.domain().wrap(centroid), thickness, velocity, 0))
                .filter(floe -> state.limits().allows(shape)
                        && shape.radius() <= state.limits().largestRadius());
    }

    /** It takes the frazil of the open water that it covers, and moves with the current. */
    private Optional<Birth> fromFrazil(ConvexPolygon room, Cells cells, double[] current) {
        Map<Integer, Double> claims = new TreeMap<>();
        new GridCutter(water.grid).split(room, (column, row, piece, centroid) -> {
            int cell = cover.cellAt(column, row);
            if (cell >= 0 && cells.heat()[cell] < 0) {
                double share = piece / Math.max(openArea(cells, cell), piece);
                claims.merge(cell, share * cells.firstHeat()[cell], Double::sum);
            }
        });
        claims.replaceAll((cell, heat) -> Math.max(heat, cells.heat()[cell]));
        Thermodynamics thermodynamics = state.thermodynamics();
        double mass = claims.entrySet().stream()
                        .mapToDouble(claim -> claim.getValue() * water.seaArea(claim.getKey()))
                        .sum()
                / thermodynamics.newIceEnthalpy();
        Environment environment = state.bodies().context.environment();
        Vector place = environment.domain().wrap(room.centroid());
        double mapVolume = mass / state.density() * Math.pow(environment.scaleAt(place), 2);
        double area = Math.min(mapVolume / thermodynamics.newThickness(), room.area());
        Optional<Birth> birth = floeIn(
                        room, area, mapVolume / area, environment.vectorAt(current, environment.gridPositionOf(place)))
                .filter(floe -> area >= LEAST_COVER * room.area())
                .map(floe -> new Birth(
                        floe,
                        mass,
                        IntStream.range(0, thermodynamics.columns().width())
                                .mapToDouble(thermodynamics.columns()::ofNewIce)
                                .toArray(),
                        true));
        birth.ifPresent(made -> claims.forEach((cell, heat) -> cells.heat()[cell] -= heat));
        return birth;
    }

    /** It has the thickness, the column and the velocity of the nearest floe. */
    private Optional<Birth> fromInflow(ConvexPolygon room, int cell, Cells cells, NearbyFloes floes) {
        Bodies bodies = state.bodies();
        Environment environment = bodies.context.environment();
        Optional<Birth> birth = floes.nearest(room.centroid(), 2 * Math.sqrt(cover.cellArea()))
                .map(row -> floes.rows.pick(new int[] {row}))
                .flatMap(like -> floeIn(
                                room,
                                cells.inflow()[cell],
                                like.get(bodies.thickness)[0],
                                Vector.at(like.get(bodies.velocity), 0).times(1 / environment.scaleAt(room.centroid())))
                        .map(floe -> new Birth(
                                floe,
                                state.density() * floe.thickness() * floe.trueArea(environment),
                                like.get(state.thermodynamics().columns().values),
                                false)));
        birth.ifPresent(made -> cells.inflow()[cell] =
                Math.max(0, cells.inflow()[cell] - made.floe().outline().area()));
        return birth;
    }

    private Rows rows(List<Birth> births, int firstId) {
        Bodies bodies = state.bodies();
        Thermodynamics thermodynamics = state.thermodynamics();
        ToDoubleFunction<Birth> energy =
                birth -> birth.mass() * thermodynamics.columns().specificEnergy(component -> birth.column()[component]);
        double[] masses = births.stream().mapToDouble(Birth::mass).toArray();
        Rows rows = new NewBodies(bodies).floes(births.stream().map(Birth::floe).toList(), firstId, smallestArea);
        return rows.put(bodies.mass, masses)
                .put(state.ice().old.mass(), masses)
                .put(state.ice().old.thickness(), rows.get(bodies.thickness))
                .put(
                        thermodynamics.columns().values,
                        births.stream()
                                .map(Birth::column)
                                .flatMapToDouble(Arrays::stream)
                                .toArray())
                .put(thermodynamics.heat, births.stream().mapToDouble(energy).toArray())
                .put(
                        thermodynamics.fromWater,
                        births.stream()
                                .mapToDouble(birth -> birth.frozen() ? energy.applyAsDouble(birth) : 0)
                                .toArray())
                .put(
                        state.ice().gains,
                        births.stream()
                                .flatMapToDouble(birth -> birth.frozen()
                                        ? DoubleStream.of(birth.mass(), 0)
                                        : DoubleStream.of(0, birth.mass()))
                                .toArray());
    }
}
