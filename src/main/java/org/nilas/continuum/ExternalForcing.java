package org.nilas.continuum;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Vector;

/** What air, water, the sea's slope and the Earth's turning do to ice at some sites. Twin: kernels/continuum/external_forcing.cl. */
public final class ExternalForcing {
    /** For each site: the wind, the current, the pull of the slope, and the Coriolis parameter with the map's scale. */
    private static final int VECTORS = 4;

    private final Environment environment;
    private final boolean geostrophic;
    private final Workspace workspace;
    private final Forcing forcing;
    private final Map<String, RealArray> slices = new HashMap<>();
    private final RealArray sites;
    private final RealArray drive;
    private final Scalar windFraction;
    private final Scalar currentFraction;
    private final KernelPair sampleDrive;
    private final Vector airTurning;
    private final Vector waterTurning;

    /**
     * A kick changes the velocity by Δt × acceleration / resistance. The resistance is backward Euler's for the drag, so
     * the thinnest ice is stable, and a steady balance is met exactly.
     */
    public record Pull(Vector acceleration, double resistance, double coriolis) {}

    public ExternalForcing(Continuum continuum, RealArray sites, int count, Workspace workspace, KernelModule module) {
        this.workspace = workspace;
        this.sites = workspace.named("sites", sites);
        environment = continuum.environment();
        geostrophic = continuum.parameters().geostrophic();
        forcing = environment.open();
        int nodes = environment.grid().nodes();
        workspace.numbers("surface", Element.REAL2, nodes).write(environment.surface());
        forcing.byName()
                .keySet()
                .forEach(name -> Stream.of("Before", "After")
                        .forEach(end -> slices.put(name + end, workspace.numbers(name + end, Element.REAL2, nodes))));
        drive = workspace.numbers("drive", Element.REAL2, (long) VECTORS * count);
        windFraction = workspace.scalar("windFraction");
        currentFraction = workspace.scalar("currentFraction");
        sampleDrive = module.pair("sampleDrive", "forcing", this::sampleDrive);
        airTurning = Vector.heading(environment.air().turningAngle());
        waterTurning = Vector.heading(environment.water().turningAngle());
    }

    public void extend(int count) {
        drive.reserve((long) VECTORS * count);
    }

    /** Samples the forcing of a time at each site. */
    public void sample(double time, int count) {
        forcing.byName().forEach((name, window) -> {
            if (workspace.measure("forcing", () -> window.moveTo(time))) {
                Objects.requireNonNull(slices.get(name + "Before")).write(window.before());
                Objects.requireNonNull(slices.get(name + "After")).write(window.after());
            }
        });
        windFraction.set(forcing.wind().fraction(time));
        currentFraction.set(forcing.current().fraction(time));
        sampleDrive.run(count);
    }

    private void sampleDrive(int site) {
        Environment.Place place = environment.placeOf(sites.vector(site));
        Vector surface = environment.vectorAt(environment.surface(), place);
        Vector current = environment.sampleFlow(forcing.current(), currentFraction.get(), place);
        Vector tilt = environment
                .sampleFlow(forcing.slope(), currentFraction.get(), place)
                .times(-Environment.GRAVITY);
        drive.set(VECTORS * site, environment.sampleFlow(forcing.wind(), windFraction.get(), place));
        drive.set(VECTORS * site + 1, current);
        drive.set(
                VECTORS * site + 2,
                geostrophic ? tilt.plus(current.perpendicular().times(surface.x())) : tilt);
        drive.set(VECTORS * site + 3, surface);
    }

    /** On ice whose area over its mass is {@code lightness}, m²/kg, and which its neighbours accelerate by {@code push}. */
    public Pull pull(int site, Vector velocity, Vector push, double lightness, double time) {
        Vector wind = drive.vector(VECTORS * site).minus(velocity);
        Vector current = drive.vector(VECTORS * site + 1).minus(velocity);
        double coriolis = drive.vector(VECTORS * site + 3).x();
        double airRate = environment.air().grip() * lightness * wind.length();
        double waterRate = environment.water().grip() * lightness * current.length();
        Vector outside = drive.vector(VECTORS * site + 2)
                .minus(velocity.perpendicular().times(coriolis))
                .plus(wind.rotate(airTurning).times(airRate))
                .plus(current.rotate(waterTurning).times(waterRate));
        Vector acceleration = push.plus(outside);
        // Quadratic drag also grows during the kick, which keeps thin ice from overshooting.
        double half = 0.5 + (airRate + waterRate) * time;
        double growth = (environment.air().grip() + environment.water().grip())
                * lightness
                * time
                * time
                * acceleration.length();
        return new Pull(acceleration, half + Math.sqrt(half * half + growth), coriolis);
    }
}
