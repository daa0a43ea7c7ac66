package org.nilas.physics.tide;

import java.time.Instant;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.units.Times;

/**
 * A tidal constituent. Its height is f H cos(V + u − g), with the local amplitude H and Greenwich phase lag g, the astronomical
 * argument V, and the nodal factor f and angle u of the Moon's 18.6-year nodal cycle.
 */
@SuppressWarnings("ImmutableEnumChecker") // Variable is an immutable record.
public enum Constituent {
    M2(2, -2, 2, 0, 0, NodalCorrection.SEMIDIURNAL, Variable.CELL_M2_AMPLITUDE, Variable.CELL_M2_PHASE),
    S2(2, 0, 0, 0, 0, NodalCorrection.SOLAR, Variable.CELL_S2_AMPLITUDE, Variable.CELL_S2_PHASE),
    N2(2, -3, 2, 1, 0, NodalCorrection.SEMIDIURNAL, Variable.CELL_N2_AMPLITUDE, Variable.CELL_N2_PHASE),
    K2(2, 0, 2, 0, 0, NodalCorrection.DECLINATIONAL_SEMIDIURNAL, Variable.CELL_K2_AMPLITUDE, Variable.CELL_K2_PHASE),
    K1(1, 0, 1, 0, 90, NodalCorrection.DECLINATIONAL_DIURNAL, Variable.CELL_K1_AMPLITUDE, Variable.CELL_K1_PHASE),
    O1(1, -2, 1, 0, -90, NodalCorrection.DIURNAL, Variable.CELL_O1_AMPLITUDE, Variable.CELL_O1_PHASE),
    P1(1, 0, -1, 0, -90, NodalCorrection.SOLAR, Variable.CELL_P1_AMPLITUDE, Variable.CELL_P1_PHASE),
    Q1(1, -3, 1, 1, -90, NodalCorrection.DIURNAL, Variable.CELL_Q1_AMPLITUDE, Variable.CELL_Q1_PHASE);

    private static final Instant J2000 = Instant.parse("2000-01-01T12:00:00Z");
    private static final double DAY = 86_400;

    private final double phaseAtEpoch;
    private final double degreesPerDay;
    private final NodalCorrection node;
    private final Variable amplitude;
    private final Variable phase;

    /** With N the longitude of the Moon's node: f = f0 + f1 cos N + f2 cos 2N; u = u1 sin N + u2 sin 2N, in degrees. */
    private enum NodalCorrection {
        SOLAR(1, 0, 0, 0, 0),
        SEMIDIURNAL(1, -0.037, 0, -2.1, 0),
        DIURNAL(1.009, 0.187, -0.015, 10.8, -1.3),
        DECLINATIONAL_DIURNAL(1.006, 0.115, -0.009, -8.9, 0.7),
        DECLINATIONAL_SEMIDIURNAL(1.024, 0.286, 0.008, -17.7, 0.7);

        private final double f0;
        private final double f1;
        private final double f2;
        private final double u1;
        private final double u2;

        NodalCorrection(double f0, double f1, double f2, double u1, double u2) {
            this.f0 = f0;
            this.f1 = f1;
            this.f2 = f2;
            this.u1 = u1;
            this.u2 = u2;
        }
    }

    /** V is a sum of multiples of the solar hour angle from midnight and the mean longitudes of the Moon, Sun and lunar perigee. */
    Constituent(
            int day,
            int moon,
            int sun,
            int perigee,
            int offset,
            NodalCorrection node,
            Variable amplitude,
            Variable phase) {
        phaseAtEpoch = day * 180.0 + moon * 218.3165 + sun * 280.4665 + perigee * 83.3532 + offset;
        degreesPerDay = day * 360.0 + moon * 13.17639648 + sun * 0.98564736 + perigee * 0.11140353;
        this.node = node;
        this.amplitude = amplitude;
        this.phase = phase;
    }

    /** The period, s. */
    public double period() {
        return 360 / degreesPerDay * DAY;
    }

    public Variable amplitude() {
        return amplitude;
    }

    public Variable phase() {
        return phase;
    }

    /** f (cos, sin)(V + u) at {@code seconds} after {@code start}. Its dot product with H (cos g, sin g) is the height. */
    Vector phasor(Instant start, double seconds) {
        double days = (Times.secondsBetween(J2000, start) + seconds) / DAY;
        double longitude = Math.toRadians(125.0445 - 0.05295377 * days);
        double argument =
                phaseAtEpoch + degreesPerDay * days + node.u1 * Math.sin(longitude) + node.u2 * Math.sin(2 * longitude);
        return Vector.heading(Math.toRadians(argument % 360))
                .times(node.f0 + node.f1 * Math.cos(longitude) + node.f2 * Math.cos(2 * longitude));
    }
}
