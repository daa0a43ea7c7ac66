package org.nilas.casefile;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.dem.DemSetup;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.Structure;
import org.nilas.dem.body.Track;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.model.Setup;
import org.nilas.parallel.Communicator;
import org.nilas.units.Words;

/** The settings of a floe simulation. */
record DemFactory(InitialIce ice, DemParameters parameters, List<Structure> structures) implements Case.SetupFactory {
    /** A structure that covers more than this share of a floe leaves no room for it. */
    private static final double MOST_COVERED = 0.5;

    @Override
    public Setup prepare(Case source, Communicator world) {
        Environment environment = source.environment();
        List<Floe> floes = ice.floes(source, world);
        for (Structure structure : structures) {
            floes = makeRoom(source, floes, structure, world);
        }
        List<Floe> kept = floes;
        DemSetup setup = InputException.at(
                source.file().toString(),
                () -> new DemSetup(environment, parameters, source.thermodynamics(), world, kept, structures));
        if (ice instanceof InitialIce.GivenFloes given && world.isRoot() && parameters.contacts()) {
            FloeOverlaps.describe(given.floes(source, Communicator.alone()), setup.land())
                    .ifPresent(words -> source.inputs()
                            .note("ice.floes has " + words
                                    + (isAtRest() ? "; they bear no load until they deepen" : "; they push apart")));
        }
        if (!structures.isEmpty() && !parameters.contacts()) {
            source.inputs().note("dem.contacts is false, so the bodies bear no load");
        }
        return setup;
    }

    private boolean isAtRest() {
        return parameters.initialOverlap() == DemParameters.InitialOverlap.REST;
    }

    /** Leaves out the floes that lie under a structure at the start. If overlaps push, that is all that it touches. */
    private List<Floe> makeRoom(Case source, List<Floe> floes, Structure structure, Communicator world) {
        double[] covered = floes.parallelStream()
                .mapToDouble(floe -> coveredShare(floe, structure, source.domain()))
                .toArray();
        int[] kept = IntStream.range(0, covered.length)
                .filter(index -> covered[index] <= (isAtRest() ? MOST_COVERED : 0))
                .toArray();
        double[] counts = world.sum(covered.length - kept.length, (double)
                Arrays.stream(kept).filter(index -> covered[index] > 0).count());
        String subject = "the body " + structure.name() + " starts in the ice";
        if (counts[0] > 0 && ice instanceof InitialIce.GivenFloes) {
            throw new InputException("%s: %s, on %s of ice.floes. Move it, or remove those floes."
                    .formatted(source.file(), subject, Words.count((long) counts[0])));
        }
        if (counts[0] + counts[1] > 0) {
            source.inputs()
                    .note(
                            "%s. Floes that are left out for it: %s. Floes that overlap it, and bear no load until they press further: %s"
                                    .formatted(subject, Words.count((long) counts[0]), Words.count((long) counts[1])));
        }
        return kept.length == covered.length ? floes : Lists.transform(Ints.asList(kept), floes::get);
    }

    private static double coveredShare(Floe floe, Structure structure, Domain domain) {
        Track.Fix start = structure.track().at(0);
        Vector offset = domain.nearestImage(start.position().minus(floe.position()));
        if (offset.length() > floe.outline().radius() + structure.outline().radius()) {
            return 0;
        }
        double area = 0;
        for (ConvexPolygon part :
                structure.outline().map(Outline.placing(offset, start.angle())).parts()) {
            for (ConvexPolygon own : floe.outline().parts()) {
                area += OverlayNGRobust.overlay(part.toGeometry(), own.toGeometry(), OverlayNG.INTERSECTION)
                        .getArea();
            }
        }
        return area / floe.outline().area();
    }
}
