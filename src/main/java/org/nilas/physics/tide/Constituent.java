package org.nilas.physics.tide;

import java.time.Duration;
import java.time.Instant;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;

/**
 * A tidal constituent. Its height is f H cos(V + u − g), with the amplitude H and Greenwich phase lag g of a place, the
 * astronomical argument V, and the factor f and angle u by which the 18.6-year turn of the Moon's node changes it.
 */
public enum Constituent {
    M2(2, -2, 2, 0, 0, Node.SEMIDIURNAL, Variable.CELL_M2_AMPLITUDE, Variable.CELL_M2_PHASE),
    S2(2, 0, 0, 0, 0, Node.SOLAR, Variable.CELL_S2_AMPLITUDE, Variable.CELL_S2_PHASE),
    N2(2, -3, 2, 1, 0, Node.SEMIDIURNAL, Variable.CELL_N2_AMPLITUDE, Variable.CELL_N2_PHASE),
    K2(2, 0, 2, 0, 0, Node.DECLINATIONAL_SEMIDIURNAL, Variable.CELL_K2_AMPLITUDE, Variable.CELL_K2_PHASE),
    K1(1, 0, 1, 0, 90, Node.DECLINATIONAL_DIURNAL, Variable.CELL_K1_AMPLITUDE, Variable.CELL_K1_PHASE),
    O1(1, -2, 1, 0, -90, Node.DIURNAL, Variable.CELL_O1_AMPLITUDE, Variable.CELL_O1_PHASE),
    P1(1, 0, -1, 0, -90, Node.SOLAR, Variable.CELL_P1_AMPLITUDE, Variable.CELL_P1_PHASE),
    Q1(1, -3, 1, 1, -90, Node.DIURNAL, Variable.CELL_Q1_AMPLITUDE, Variable.CELL_Q1_PHASE);

    private static final Instant J2000 = Instant.parse("2000-01-01T12:00:00Z");
    private static final double DAY = 86_400;

    private final double phaseAtEpoch;
    private final double degreesADay;
    private final Node node;
    private final Variable amplitude;
    private final Variable phase;

    /** f = mean + first cos N + second cos 2N; u = turn sin N + secondTurn sin 2N, in degrees. */
    private enum Node {
        SOLAR(1, 0, 0, 0, 0),
        SEMIDIURNAL(1, -0.037, 0, -2.1, 0),
        DIURNAL(1.009, 0.187, -0.015, 10.8, -1.3),
        DECLINATIONAL_DIURNAL(1.006, 0.115, -0.009, -8.9, 0.7),
        DECLINATIONAL_SEMIDIURNAL(1.024, 0.286, 0.008, -17.7, 0.7);

        private final double mean;
        private final double first;
        private final double second;
        private final double turn;
        private final double secondTurn;

        Node(double mean, double first, double second, double turn, double secondTurn) {
            this.mean = mean;
            this.first = first;
            this.second = second;
            this.turn = turn;
            this.secondTurn = secondTurn;
        }
    }

    /** V counts the turns of the day from midnight, and the mean longitudes of the Moon, the Sun and the Moon's perigee. */
    Constituent(int day, int moon, int sun, int perigee, int offset, Node node, Variable amplitude, Variable phase) {
        phaseAtEpoch = day * 180.0 + moon * 218.3165 + sun * 280.4665 + perigee * 83.3532 + offset;
        degreesADay = day * 360.0 + moon * 13.17639648 + sun * 0.98564736 + perigee * 0.11140353;
        this.node = node;
        this.amplitude = amplitude;
        this.phase = phase;
    }

    /** s. */
    public double period() {
        return 360 / degreesADay * DAY;
    }

    public Variable amplitude() {
        return amplitude;
    }

    public Variable phase() {
        return phase;
    }

    /** f (cos, sin)(V + u), some seconds after a time. Its dot product with H (cos g, sin g) is the height. */
    Vector phasor(Instant start, double seconds) {
        double days = (Duration.between(J2000, start).toMillis() / 1e3 + seconds) / DAY;
        double longitude = Math.toRadians(125.0445 - 0.05295377 * days);
        double argument = phaseAtEpoch
                + degreesADay * days
                + node.turn * Math.sin(longitude)
                + node.secondTurn * Math.sin(2 * longitude);
        return Vector.heading(Math.toRadians(argument % 360))
                .times(node.mean + node.first * Math.cos(longitude) + node.second * Math.cos(2 * longitude));
    }
}
