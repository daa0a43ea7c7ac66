package org.nilas.verify;

import java.util.Arrays;
import java.util.List;
import org.nilas.casefile.CaseFile;
import org.nilas.compute.Audit;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.fault.InputException;
import org.nilas.geometry.Grid;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;

/** Makes comparisons: of a device with the reference on a case, and of two output folders. */
public final class Comparer {
    /** In how many steps of a run the kernels are checked, besides its start and the steps that end its first and last intervals. */
    private static final int AUDITED_STEPS = 5;

    private Comparer() {}

    /** How far a field may be off after one kernel, as a share of its scale. */
    public static double tolerance(Precision precision) {
        return precision == Precision.DOUBLE ? 1e-10 : 1e-3;
    }

    public static Comparison compare(Plan plan, Device device) {
        return compare(plan, device, new Audit(tolerance(device.precision())));
    }

    static Comparison compare(Plan plan, Device device, Audit audit) {
        FrameJudge judge = new FrameJudge(plan.source().domain()::nearestImage);
        try {
            StoreAudit.check(device, audit);
            runBoth(plan, plan.startAudited(device, audit), audit, judge);
        } catch (Audit.Mismatch mismatch) {
            return new Comparison(plan.source().name(), audit.checks(), judge.drift(), List.of());
        }
        return new Comparison(plan.source().name(), audit.checks(), judge.drift(), judge.budgets());
    }

    private static void runBoth(Plan plan, Model onDevice, Audit audit, FrameJudge judge) {
        audit.pause();
        Model reference = plan.start(Engine.reference());
        Schedule schedule = plan.schedule();
        Grid oneCell = new Grid(plan.source().domain().extent(), 1, 1);
        long spacing = Math.max(1, schedule.steps() / AUDITED_STEPS / onDevice.workPeriod()) * onDevice.workPeriod();
        long audited = 0;
        judge.add(reference.snapshot(oneCell), onDevice.snapshot(oneCell));
        for (long frame = 0; frame < schedule.steps(); ) {
            frame = schedule.nextFrame(frame);
            for (; audited < frame - 1; audited += spacing) {
                auditStep(onDevice, audit, audited);
            }
            reference.advanceTo(frame);
            Runnable judgeFrame = () -> judge.add(reference.snapshot(oneCell), onDevice.snapshot(oneCell));
            if (audited == frame - 1 || frame == schedule.nextFrame(0) || frame == schedule.steps()) {
                auditStep(onDevice, audit, frame - 1);
                audit.during(frame - 1, judgeFrame);
                audited += audited == frame - 1 ? spacing : 0;
            } else {
                onDevice.advanceTo(frame);
                judgeFrame.run();
            }
        }
    }

    /** The output that follows the step is audited too. */
    private static void auditStep(Model model, Audit audit, long step) {
        model.advanceTo(step);
        audit.during(step, () -> {
            model.advanceTo(step + 1);
            model.read(List.of());
        });
    }

    private static long firstParticles(FrameReader reader) {
        return reader.has(Variable.X)
                ? Arrays.stream(reader.read(Variable.X, 0))
                        .filter(Double::isFinite)
                        .count()
                : 0;
    }

    /** The first folder is what the second is judged against. */
    public static Comparison compare(OutputFolder first, OutputFolder second) {
        try (FrameReader expected = new FrameReader(first);
                FrameReader actual = new FrameReader(second)) {
            if (!Arrays.equals(expected.times(), actual.times())
                    || firstParticles(expected) != firstParticles(actual)) {
                throw new InputException(
                        "%s and %s differ in their frames' times or their number of particles. Compare two whole runs of one case."
                                .formatted(first.path(), second.path()));
            }
            FrameJudge judge = new FrameJudge(CaseFile.readSides(first.caseFile())::nearestImage);
            for (int frame = 0; frame < expected.times().length; frame++) {
                judge.add(
                        expected.snapshot(
                                frame,
                                FrameJudge.NEEDED.stream().filter(expected::has).toList()),
                        actual.snapshot(
                                frame,
                                FrameJudge.NEEDED.stream().filter(actual::has).toList()));
            }
            return new Comparison(String.valueOf(second.path()), List.of(), judge.drift(), judge.budgets());
        }
    }
}
