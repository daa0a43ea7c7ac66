package org.nilas.run;

import java.util.List;
import java.util.stream.IntStream;
import org.nilas.casefile.Case;
import org.nilas.dem.DemModel;
import org.nilas.dem.Floe;
import org.nilas.dem.Scene;
import org.nilas.dem.pack.VoronoiPack;
import org.nilas.device.Device;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.Flow;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.SliceTimes;
import org.nilas.model.Audit;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.units.Words;

/**
 * A case made ready to run: its floes made, its forcing checked and its steps laid out.
 *
 * @param stableStep the longest step that is known to be safe, s
 */
public record Plan(Case source, Scene scene, Schedule schedule, double stableStep) {
    private static final double MOST_STEPS = 1e12;

    public static Plan of(Case source) {
        Environment environment =
                new Environment(source.domain(), source.air(), source.water(), source.start(), source.duration());
        List<Floe> floes = floes(source);
        Scene scene = InputException.at(source.file().toString(), () -> new Scene(environment, source.dem(), floes));
        double stableStep = scene.stableStep();
        double step = source.step().orElse(stableStep);
        if (!(source.duration() / step <= MOST_STEPS)) {
            throw new InputException(
                    "%s: a step of %s would never finish the run. Lengthen time.step, or soften dem.stiffness and dem.damping."
                            .formatted(source.file(), Words.duration(step)));
        }
        double every = source.duration() > 0 ? Math.min(source.every(), source.duration()) : source.every();
        return new Plan(source, scene, new Schedule(source.duration(), every, step), stableStep);
    }

    private static List<Floe> floes(Case source) {
        if (!(source.ice() instanceof Case.Pack pack)) {
            return ((Case.Given) source.ice()).floes();
        }
        Domain domain = source.domain();
        List<Floe> floes = VoronoiPack.make(
                domain,
                new InitialField(pack.concentration(), domain, source.start(), InitialField.Gaps.ZERO),
                new InitialField(pack.thickness(), domain, source.start(), InitialField.Gaps.NEAREST),
                pack.sizes(),
                pack.seed());
        if (floes.isEmpty()) {
            throw new InputException(pack.concentration().origin()
                    + " leaves no floe in the domain. Check it, ice.thickness and domain.extent.");
        }
        return floes;
    }

    public Model start(Engine engine) {
        return InputException.at(source.file().toString(), () -> DemModel.on(scene, schedule, engine.device()));
    }

    /** Starts on a device, with its kernels checked against the reference whenever the audit is active. */
    Model startAudited(Device device, Audit audit) {
        return InputException.at(source.file().toString(), () -> DemModel.audited(scene, schedule, device, audit));
    }

    /** Reads every slice of a flow that the run needs, and returns the greatest speed among them, m/s. */
    public double peakSpeed(Flow flow) {
        SliceTimes times = flow.times();
        return IntStream.rangeClosed(times.before(0), times.after(times.before(Math.nextDown(source.duration()))))
                .mapToDouble(slice -> Flow.peakSpeed(flow.slice(slice)))
                .max()
                .orElse(0);
    }
}
