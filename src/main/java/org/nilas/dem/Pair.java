package org.nilas.dem;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Vector;

/**
 * A floe and a body of higher id that may touch it. They act on each other through a joint while there is one, and
 * otherwise through a contact. Twin: kernels/dem/contact.cl.
 */
final class Pair {
    /** An overlap of this share of a floe's area has swallowed it. */
    static final double ENGULFED_SHARE = 0.9999;

    final Domain domain;
    final Body first;
    History history = new History();

    /** The other floe, or one of the nearby pieces of a fixed body. */
    Body second;

    /** The parts that may touch, in id order. */
    List<Overlap.PartPair> partPairs = List.of();

    @Nullable
    Joint joint;

    Overlap overlap = Overlap.NONE;
    Push push = Push.NONE;

    Pair(Domain domain, Body first, Body second) {
        this.domain = domain;
        this.first = first;
        this.second = second;
    }

    /** Takes over what was remembered of it elsewhere. */
    void recall(FloeRecord.Memory memory) {
        history = memory.history();
        joint = joint == null ? null : memory.joint();
        push = memory.push();
    }

    double size() {
        return Math.min(first.size, second.size);
    }

    double thickness() {
        return Math.min(first.thickness, second.thickness);
    }

    /** From the second centroid to the first. A fixed body is given the first's: which piece stands for it must not matter. */
    Vector lever() {
        return second.fixed ? Vector.ZERO : domain.nearestImage(first.position.minus(second.position));
    }

    /** The velocity of the first body relative to the second at a point, which is given from the first's centroid. */
    Vector relativeVelocity(Vector point) {
        return first.velocity
                .minus(second.velocity)
                .plus(point.perpendicular().times(first.spin))
                .minus(point.plus(lever()).perpendicular().times(second.spin));
    }

    /** Measures the overlap, with the first body enlarged by a gap. */
    void measure(double gap) {
        overlap = Overlap.of(domain, first, partPairs, size(), gap);
    }

    /** At the start, freezes faces that overlap when measured with a gap. */
    void freezeTouching(JointLaw joints) {
        if (joint != null && overlap.area() > 0 && joints.mayFreezeTo(second)) {
            joints.freeze(this, joint, overlap);
        }
    }

    void pushPair(ContactLaw contacts, @Nullable JointLaw joints, double elapsed, Status status) {
        push = Push.NONE;
        if (!first.present || !second.present) {
            return;
        }
        boolean wasJoined = false;
        if (joints != null && joint != null && joint.span > 0) {
            wasJoined = true;
            push = joints.jointPush(this, joint, elapsed);
            if (joint.span > 0) {
                return;
            }
        }
        if (overlap.area() == 0) {
            history.clear();
        }
        if (wasJoined) {
            // The contact takes over no more energy than the joint had left.
            history.slip = 0;
            history.rest = Math.max(
                    overlap.area() / size() - contacts.depthStoring(push.energy() / (thickness() * size())), 0);
            if (!first.ghost) {
                status.increment(Status.Word.LEADS);
            }
        }
        push = Push.NONE;
        if (overlap.area() > 0) {
            checkEngulfed(status);
            push = contacts.contactPush(this, overlap, elapsed);
            if (joints != null && joint != null) {
                joints.refreeze(this, joint, overlap, elapsed);
            }
        } else if (joint != null) {
            joint.quiet = 0;
        }
    }

    /** A body wholly inside another feels no force, and would stay there. */
    private void checkEngulfed(Status status) {

        if (overlap.area() >= ENGULFED_SHARE * first.size * first.size) {
            status.blame(second.fixed ? Status.Word.AGROUND : Status.Word.ENGULFED, first.id);
        } else if (!second.fixed && overlap.area() >= ENGULFED_SHARE * second.size * second.size) {
            status.blame(Status.Word.ENGULFED, second.id);
        }
    }
}
