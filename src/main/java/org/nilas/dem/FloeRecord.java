package org.nilas.dem;

import java.util.List;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * All that a floe needs to go on elsewhere: on another rank, or after a checkpoint. Its numbers, in the order that
 * {@link #pack} gives them, are part of the checkpoint's format.
 *
 * @param id the permanent one
 * @param work what it costs a step, counting itself and each pair that it owns as one
 * @param memories of the pairs that it owns, where they have any
 * @param seams its joints and leads at the last frame
 * @param column with its budgets; empty without thermodynamics
 */
record FloeRecord(int id, Body body, int work, List<Memory> memories, List<Leads.Seam> seams, double[] column) {
    /** What a pair remembers, and what it last did. {@link Patch} says how the other body is numbered. */
    record Memory(int partner, History history, Joint joint, Push push) {
        boolean isBlank() {
            return push.kind() == Push.Kind.NONE
                    && joint.span == 0
                    && joint.quiet == 0
                    && history.slip == 0
                    && history.rest == 0
                    && history.ridge == 0;
        }

        Memory with(int otherPartner) {
            return new Memory(otherPartner, history, joint, push);
        }

        private void pack(Packer out) {
            out.add(partner)
                    .add(history.values())
                    .add(push.force())
                    .add(push.firstTorque(), push.secondTorque(), push.burden())
                    .addArray(DeviceLinks.record(push))
                    .addArray(joint.span > 0 || joint.quiet > 0 ? DeviceLinks.values(joint) : new double[0]);
        }

        private static Memory unpack(Unpacker in) {
            int partner = in.whole();
            History history = new History();
            DeviceLinks.readHistory(new double[] {in.number(), in.number(), in.number()}, 0, history);
            Vector force = in.vector();
            Vector torques = in.vector();
            double burden = in.number();
            Push push = DeviceLinks.push(in.array(), 0, force, torques, burden);
            double[] joint = in.array();
            return new Memory(partner, history, joint.length == 0 ? new Joint() : DeviceLinks.joint(joint, 0), push);
        }
    }

    /** A floe that has not met anything yet. */
    FloeRecord(int id, Body body) {
        this(id, body, 1, List.of(), List.of(), new double[0]);
    }

    double[] pack() {
        Packer out = new Packer().add(id, work);
        body.pack(out);
        return out.addList(memories, Memory::pack)
                .addList(seams, Leads.Seam::pack)
                .addArray(column)
                .toArray();
    }

    static FloeRecord unpack(double[] values) {
        Unpacker in = new Unpacker(values);
        int id = in.whole();
        int work = in.whole();
        return new FloeRecord(
                id, Body.unpack(in), work, in.list(Memory::unpack), in.list(Leads.Seam::unpack), in.array());
    }
}
