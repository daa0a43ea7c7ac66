import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.nilas.api.Run;
import org.nilas.api.Scenario;
import org.nilas.api.State;

/** How fast does loose ice drift, in three winds? Run it with: java -cp lib/nilas.jar examples/FreeDrift.java */
public final class FreeDrift {
    private FreeDrift() {}

    public static void main(String[] arguments) {
        Scenario pack = Scenario.empty()
                .with("time.duration", "3 h")
                .with("domain.extent", List.of(0, 0, "100 km", "100 km"))
                .with("domain.boundary", "periodic")
                .with("domain.resolution", "10 km")
                .with("ice.concentration", 0.5)
                .with("ice.thickness", 0.5);
        for (double wind : List.of(5.0, 10.0, 20.0)) {
            try (Run run = pack.with("wind.u", wind).start(Run.Backend.REFERENCE, Run.Precision.DOUBLE)) {
                while (!run.isFinished()) {
                    run.advance();
                }
                State state = run.state();
                double drift = Arrays.stream(state.particles("u")).average().orElseThrow();
                System.out.printf(Locale.ROOT, "%.0f m/s of wind: %.4f m/s after %.0f s%n", wind, drift, state.time());
            }
        }
    }
}
