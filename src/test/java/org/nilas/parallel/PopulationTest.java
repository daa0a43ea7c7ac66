package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.particles.CellList;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.RowList;
import org.nilas.particles.Rows;
import org.nilas.particles.Use;
import org.nilas.run.Engine;
import org.nilas.testing.Platform;

/**
 * Particles that move, feel their neighbours, are born and are removed at random. On any number of ranks, with a checkpoint on
 * the way, the store must end with the bits and ids that a plain map of records gives.
 */
class PopulationTest {
    private static final int ROUNDS = 12;
    private static final int FIRST_COUNT = 150;
    private static final double SIDE = 1000;
    private static final double REACH = 60;
    private static final Domain DOMAIN = new Domain(
            new Extent(0, 0, SIDE, SIDE),
            Domain.Boundary.PERIODIC,
            Optional.empty(),
            Land.NONE,
            REACH,
            OptionalDouble.empty());

    /** Each has a list of its own length, as a floe has corners. */
    private record Particle(Vector position, double value, List<Double> list) {
        static Particle born(int id, Vector position) {
            SplittableRandom random = new SplittableRandom(id);
            return new Particle(
                    position,
                    random.nextDouble(),
                    random.doubles(random.nextInt(5)).boxed().toList());
        }
    }

    /** What happens to a particle in a round. It depends only on the seed, the round and the id. */
    private record Fate(Vector move, int children, boolean removed) {
        static Fate of(long seed, int round, int id) {
            SplittableRandom random = new SplittableRandom(seed << 40 | (long) round << 24 | id);
            return new Fate(
                    new Vector(random.nextDouble(-200, 200), random.nextDouble(-200, 200)),
                    Math.max(0, random.nextInt(-9, 3)),
                    random.nextInt(4) == 0);
        }
    }

    private static Vector firstPosition(int id) {
        return new Vector(id * 37 % SIDE, id * 91 % SIDE);
    }

    /** Its own value and those of its neighbours, summed in id order. */
    private static double relaxed(Particle particle, SortedMap<Integer, Particle> all) {
        double sum = particle.value();
        for (Particle other : all.values()) {
            sum += DOMAIN.nearestImage(other.position().minus(particle.position()))
                                    .length()
                            < REACH
                    ? other.value()
                    : 0;
        }
        return sum / 3;
    }

    /** The whole run, with no store. */
    private static Outcome expected(long seed) {
        SortedMap<Integer, Particle> all = new TreeMap<>();
        IntStream.range(0, FIRST_COUNT).forEach(id -> all.put(id, Particle.born(id, firstPosition(id))));
        int nextId = FIRST_COUNT;
        BigDecimal removed = BigDecimal.ZERO;
        for (int round = 0; round < ROUNDS; round++) {
            SortedMap<Integer, Particle> before = new TreeMap<>(all);
            all.clear();
            for (int id : before.keySet()) {
                Particle old = before.get(id);
                Fate fate = Fate.of(seed, round, id);
                Particle moved =
                        new Particle(DOMAIN.wrap(old.position().plus(fate.move())), relaxed(old, before), old.list());
                if (fate.removed()) {
                    removed = removed.add(new BigDecimal(moved.value()));
                    continue;
                }
                all.put(id, moved);
                for (int child = 0; child < fate.children(); child++, nextId++) {
                    all.put(nextId, Particle.born(nextId, moved.position()));
                }
            }
        }
        return new Outcome(all, nextId, removed.doubleValue());
    }

    private record Outcome(SortedMap<Integer, Particle> particles, int nextId, double removedValue) {}

    /** The same run on one rank's store. */
    private static final class Rank {
        final ParticleStore store;
        final DistributedStore particles;
        final RealArray position;
        final RealArray value;
        final RowList list;
        final RealArray entries;
        final CellList cells;
        final Halo halo;
        final DomainDecomposition decomposition;

        Rank(Workspace workspace, Communicator world) {
            store = new ParticleStore(workspace, "sample");
            position = store.reals(Field.position("position", "m", 1), Use.SAVED, Use.GHOST);
            value = store.reals(Field.scalar("value", Element.DOUBLE, "1", 1), Use.SAVED, Use.GHOST);
            RealArray radius = store.reals(Field.scalar("radius", Element.REAL, "m", 1), Use.SAVED);
            list = store.list("lists");
            entries = list.reals(Field.scalar("entries", Element.DOUBLE, "1", 1), Use.SAVED);
            store.output().totalOfRemoved(Total.ICE_MASS, removed -> removed.get(value));
            cells = new CellList(workspace, "cell", store, 7, Use.SCRATCH);
            particles = new DistributedStore(store, world);
            halo = new Halo(store, world, workspace);
            decomposition = new DomainDecomposition(
                    particles, halo, DOMAIN, new DomainDecomposition.Discs(position, radius, REACH, REACH));
        }

        /** By slot. */
        List<Particle> read() {
            Rows rows =
                    store.select(IntStream.range(0, store.count()).toArray()).saved();
            int[] starts = Rows.starts(rows.get("lists"));
            return IntStream.range(0, rows.count())
                    .mapToObj(row -> new Particle(
                            Vector.at(rows.get("position"), row),
                            rows.get("value")[row],
                            Arrays.stream(rows.list("lists").get("entries"), starts[row], starts[row + 1])
                                    .boxed()
                                    .toList()))
                    .toList();
        }

        SortedMap<Integer, Particle> byId() {
            int[] ids = store.id.read(0, store.count());
            List<Particle> all = read();
            SortedMap<Integer, Particle> byId = new TreeMap<>();
            IntStream.range(0, ids.length)
                    .forEach(slot ->
                            assertThat(byId.put(ids[slot], all.get(slot))).isNull());
            return byId;
        }

        void write(List<Particle> all) {
            position.write(all.stream()
                    .flatMapToDouble(one ->
                            DoubleStream.of(one.position().x(), one.position().y()))
                    .toArray());
            value.write(all.stream().mapToDouble(Particle::value).toArray());
        }

        /** Each new particle has a key that orders its id, and a position. */
        void create(int[] keys, List<Vector> positions) {
            List<Particle> all = new ArrayList<>(read());
            int[] ids = store.id.read(particles.create(keys), keys.length);
            IntStream.range(0, ids.length).forEach(index -> all.add(Particle.born(ids[index], positions.get(index))));
            write(all);
            double[] numbers = all.stream()
                    .flatMap(one -> one.list().stream())
                    .mapToDouble(entry -> entry)
                    .toArray();
            list.replace(new Rows(all.size())
                    .putList(
                            "lists",
                            all.stream().mapToDouble(one -> one.list().size()).toArray(),
                            new Rows(numbers.length).put(entries, numbers)));
        }

        void advance(long seed, int round) {
            decomposition.redistribute(slot -> 1);
            cells.keys().write(new Random(round).ints(store.count(), 0, 7).toArray());
            cells.sort(store.count());
            store.sort(cells);
            halo.locate();

            int[] ids = store.id.read(0, store.count());
            SortedMap<Integer, Particle> before = byId();
            List<Particle> after = new ArrayList<>(read());
            for (int slot : store.ownedSlots()) {
                Particle old = after.get(slot);
                Fate fate = Fate.of(seed, round, ids[slot]);
                after.set(
                        slot,
                        new Particle(DOMAIN.wrap(old.position().plus(fate.move())), relaxed(old, before), old.list()));
                store.present.write(slot, new int[] {fate.removed() ? 0 : 1});
            }
            write(after);
            halo.exchange();
            store.removeAbsent();
            halo.locate();
            assertThat(byId().keySet())
                    .as("ghosts go with their particles")
                    .noneMatch(id -> Fate.of(seed, round, id).removed());

            SortedMap<Integer, Particle> left = byId();
            int[] parents = Arrays.stream(store.select(store.ownedSlots()).get(store.id))
                    .mapToInt(id -> (int) id)
                    .flatMap(id -> IntStream.generate(() -> id)
                            .limit(Fate.of(seed, round, id).children()))
                    .toArray();
            create(
                    parents,
                    Arrays.stream(parents)
                            .mapToObj(id -> left.get(id).position())
                            .toList());
        }
    }

    private static <T> T onRanks(Platform platform, int size, Function<Rank, T> work) {
        return ThreadRanks.run(size, world -> {
            try (Engine engine = platform.open()) {
                return work.apply(new Rank(new Workspace(engine.device(), Optional.empty()), world));
            }
        });
    }

    private static MemoryArchive save(Rank rank) {
        MemoryArchive archive = new MemoryArchive();
        rank.particles.save(archive);
        return archive;
    }

    static Stream<Arguments> runs() {
        return IntStream.range(0, 20)
                .mapToObj(seed -> Arguments.of(
                        seed < 16 ? Platform.REFERENCE : Platform.OPENCL_MIXED,
                        seed,
                        1 + seed % 4,
                        1 + (seed < 16 ? seed / 4 : 19 - seed)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void birthRemovalAndMigrationGiveTheSameBitsAndIds(Platform platform, long seed, int ranksBefore, int ranksAfter) {
        platform.open().close();
        int stop = new SplittableRandom(seed).nextInt(1, ROUNDS);
        MemoryArchive checkpoint = onRanks(platform, ranksBefore, rank -> {
            Communicator world = rank.particles.world();
            int[] own = IntStream.range(0, FIRST_COUNT)
                    .filter(id -> id % world.size() == world.rank())
                    .toArray();
            rank.create(
                    own,
                    Arrays.stream(own).mapToObj(PopulationTest::firstPosition).toList());
            IntStream.range(0, stop).forEach(round -> rank.advance(seed, round));
            return save(rank);
        });
        MemoryArchive end = onRanks(platform, ranksAfter, rank -> {
            rank.particles.restore(checkpoint);
            IntStream.range(stop, ROUNDS).forEach(round -> rank.advance(seed, round));
            return save(rank);
        });

        Rank whole = new Rank(new Workspace(Optional.empty(), Optional.empty()), Communicator.alone());
        whole.particles.restore(end);
        Outcome expected = expected(seed);
        assertThat(expected.nextId()).as("particles were born").isGreaterThan(FIRST_COUNT + 100);
        assertThat(new Outcome(
                        whole.byId(),
                        whole.store.nextId(),
                        whole.store.output().removed().get(Total.ICE_MASS).doubleValue()))
                .isEqualTo(expected);
    }

    @Test
    void aFieldThatAnOlderCheckpointLacksStartsAsZero() {
        Rank older = new Rank(new Workspace(Optional.empty(), Optional.empty()), Communicator.alone());
        older.create(new int[] {0, 1}, List.of(Vector.ZERO, Vector.ZERO));
        Rank newer = new Rank(new Workspace(Optional.empty(), Optional.empty()), Communicator.alone());
        RealArray added = newer.store.reals(Field.scalar("added", Element.DOUBLE, "1", 1), Use.SAVED_OR_ZERO);

        newer.particles.restore(save(older));
        assertThat(added.read(0, 2)).containsExactly(0, 0);
        added.write(new double[] {3, 4});
        newer.particles.restore(save(newer));
        assertThat(added.read(0, 2)).containsExactly(3, 4);
    }
}
