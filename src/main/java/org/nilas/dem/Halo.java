package org.nilas.dem;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * The floes along a rank's border, whose ghosts other ranks hold, and its own ghosts of theirs. Twin of what they exchange:
 * kernels/dem/halo.cl.
 *
 * @param sent for each rank, the floes that it has ghosts of, in order
 * @param received for each rank, the ghosts of its floes, in order
 */
record Halo(int[][] sent, int[][] received) {
    static final Halo NONE = new Halo(new int[0][], new int[0][]);

    /** What is exchanged, and how many numbers it is for each floe. */
    enum Kind {
        /** After each move. */
        MOTION(9),
        /** Between planning cuts and making them. */
        CUTS(4);

        final int width;

        Kind(int width) {
            this.width = width;
        }
    }

    int[] allSent() {
        return Stream.of(sent).flatMapToInt(Arrays::stream).toArray();
    }

    int[] allReceived() {
        return Stream.of(received).flatMapToInt(Arrays::stream).toArray();
    }

    /** From the numbers of all the sent floes in turn, those of all the ghosts. */
    double[] exchange(Communicator world, Kind kind, double[] packed) {
        double[][] outgoing = new double[sent.length][];
        int from = 0;
        for (int rank = 0; rank < sent.length; rank++) {
            outgoing[rank] = Arrays.copyOfRange(packed, from, from + kind.width * sent[rank].length);
            from += outgoing[rank].length;
        }
        return Doubles.concat(world.exchange(
                outgoing,
                Stream.of(received)
                        .mapToInt(ghosts -> kind.width * ghosts.length)
                        .toArray()));
    }

    /** Twin of {@code packHalo}. */
    static double[] pack(Kind kind, Stream<Body> floes, Function<Body, Ridging.Cut> cutOf) {
        Packer out = new Packer();
        floes.forEach(floe -> {
            if (kind == Kind.CUTS) {
                out.add(cutOf.apply(floe).point(), cutOf.apply(floe).normal());
            } else {
                out.add(floe.position, floe.velocity, floe.heading).add(floe.spin, floe.angle, floe.present ? 1 : 0);
            }
        });
        return out.toArray();
    }

    /** Twin of {@code unpackHalo}, for a ghost's move of some seconds. */
    static void unpackMotion(Body ghost, Unpacker in, double time) {
        ghost.position = in.vector();
        ghost.velocity = in.vector();
        ghost.heading = in.vector();
        ghost.spin = in.number();
        ghost.angle = in.number();
        ghost.present = in.number() != 0;
        ghost.travel += ghost.present ? (ghost.velocity.length() + Math.abs(ghost.spin) * ghost.radius) * time : 0;
    }
}
