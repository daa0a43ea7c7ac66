package org.nilas.continuum;

import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.Environment;
import org.nilas.forcing.FlowArrays;
import org.nilas.forcing.ForcingArrays;
import org.nilas.forcing.Seabed;
import org.nilas.geometry.Vector;

/**
 * Air and water drag, the sea-surface tilt and the Coriolis force, at some sites: parcels or cell faces.
 * Kernel: kernels/continuum/external_forcing.cl.
 *
 * <p>du/dt = a + (A / m) Σ ρ C |U − u| R(θ) (U − u) − f k × u − g ∇η, where the sum is over air and water, A / m is the ice's area
 * over its mass, R(θ) turns by the turning angle, and a is the acceleration by the internal stress.
 */
public final class ExternalForcing {
    /** The forcing at one site. It is sampled anew before each use, so on a particle store it is {@code SCRATCH}. */
    public static final Field SAMPLES = Field.of("forcingSamples", Element.REAL)
            .withVector("wind", "m s-1", 1e-2)
            .withVector("current", "m s-1", 1e-3)
            .withVector("tiltAcceleration", "m s-2", 1e-8)
            .with("coriolis", "s-1", 1e-6)
            .with("depth", "m", 1);

    private static final int WIND = 0;
    private static final int CURRENT = 2;
    private static final int TILT = 4;
    private static final int CORIOLIS = 6;
    private static final int DEPTH = 7;

    private final Environment environment;
    private final boolean geostrophic;
    private final double density;
    private final ForcingArrays forcing;
    private final RealArray sites;
    private final RealArray samples;
    private final KernelPair sampleForcing;
    private final Vector airTurning;
    private final Vector waterTurning;

    /**
     * A substep changes the velocity by Δt × acceleration / implicitFactor. The factor makes the drag backward Euler, so the
     * thinnest ice is stable and a steady balance is met exactly.
     *
     * @param coriolis the Coriolis parameter, 1/s
     */
    public record Tendency(Vector acceleration, double implicitFactor, double coriolis) {}

    /** Both arrays have a row for each site: its position on the map, and its {@link #SAMPLES}. */
    public ExternalForcing(
            Continuum continuum, RealArray sites, RealArray samples, Workspace workspace, KernelModule module) {
        this.sites = sites;
        this.samples = samples;
        environment = continuum.environment();
        geostrophic = continuum.parameters().geostrophic();
        density = continuum.parameters().density();
        forcing = new ForcingArrays(environment, workspace);
        sampleForcing = module.bind("sites", sites).pair("sampleForcing", FlowArrays.PHASE, this::sampleForcing);
        airTurning = Vector.heading(environment.air().turningAngle());
        waterTurning = Vector.heading(environment.water().turningAngle());
    }

    /** Samples the forcing of a time at a range of sites. */
    public void sample(double time, int first, int end) {
        forcing.moveTo(time);
        sampleForcing.run(first, end);
    }

    private void sampleForcing(int site) {
        Environment.GridPosition place = environment.gridPositionOf(sites.vector(site));
        double coriolis = environment.vectorAt(forcing.surface.view(), place).x();
        Vector current = forcing.currentAt(place);
        Vector tilt = forcing.sampleFlow(forcing.slope, forcing.currentFraction, place)
                .times(-Environment.GRAVITY);
        samples.set(site, WIND, forcing.sampleFlow(forcing.wind, forcing.windFraction, place));
        samples.set(site, CURRENT, current);
        samples.set(site, TILT, geostrophic ? tilt.plus(current.perpendicular().times(coriolis)) : tilt);
        samples.set(site, CORIOLIS, coriolis);
        samples.set(
                site,
                DEPTH,
                grounds() ? environment.sample(forcing.seabed.view(), 0, place).value() : 0);
    }

    public ForcingArrays arrays() {
        return forcing;
    }

    public boolean grounds() {
        return environment.seabed().isPresent();
    }

    /** The share of a velocity that the sea bed leaves to the ice at a site. {@code time} is the substep over its implicit factor, s. */
    public double shareLeftByBed(int site, Vector velocity, double meanThickness, double concentration, double time) {
        double stress = Seabed.stress(meanThickness, concentration, samples.get(site, DEPTH));
        return stress > 0 ? Seabed.shareLeft(velocity.length(), stress / (density * meanThickness) * time) : 1;
    }

    /**
     * The tendency of the ice at a site, over a substep of {@code time} seconds.
     *
     * @param internal the acceleration by the stress, m/s²
     * @param areaPerMass m²/kg
     */
    public Tendency tendencyAt(int site, Vector velocity, Vector internal, double areaPerMass, double time) {
        Vector wind = samples.vector(site, WIND).minus(velocity);
        Vector current = samples.vector(site, CURRENT).minus(velocity);
        double coriolis = samples.get(site, CORIOLIS);
        double airRate = environment.air().dragFactor() * areaPerMass * wind.length();
        double waterRate = environment.water().dragFactor() * areaPerMass * current.length();
        Vector external = samples.vector(site, TILT)
                .minus(velocity.perpendicular().times(coriolis))
                .plus(wind.rotate(airTurning).times(airRate))
                .plus(current.rotate(waterTurning).times(waterRate));
        Vector acceleration = internal.plus(external);
        // Quadratic drag also grows during the substep, which keeps thin ice from overshooting.
        double middle = 0.5 + (airRate + waterRate) * time;
        double growth = (environment.air().dragFactor() + environment.water().dragFactor())
                * areaPerMass
                * time
                * time
                * acceleration.length();
        return new Tendency(acceleration, middle + Math.sqrt(middle * middle + growth), coriolis);
    }
}
