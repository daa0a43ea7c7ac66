package org.nilas.dem;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nilas.device.Bindings;
import org.nilas.device.Device;
import org.nilas.device.Element;

/** The buffers that have an entry for each listed pair. The structs in them are laid out in kernels/dem/links.cl. */
final class DeviceLinks {
    static final int HISTORY_REALS = 3;
    static final int RECORD_REALS = 8;
    static final int JOINT_DOUBLES = 12;
    private static final int OVERLAP_REALS = 8;

    private final Device device;
    private final Bindings bindings;
    private final Map<String, Integer> widths = new LinkedHashMap<>();

    DeviceLinks(Device device, Bindings bindings, int floes, boolean joints) {
        this.device = device;
        this.bindings = bindings;
        List.of("pairStart", "oldPairStart", "incomingStart", "incomingCursor")
                .forEach(name -> bindings.allocate(name, device, Element.INT, floes + 1));
        add("pairs", Element.INT2, 1);
        add("incoming", Element.INT, 1);
        add("partner", Element.INT, 1);
        add("histories", Element.REAL, HISTORY_REALS);
        add("joints", Element.DOUBLE, joints ? JOINT_DOUBLES : 0);
        add("pairForce", Element.REAL2, 1);
        add("pairTorque", Element.REAL2, 1);
        add("pairBurden", Element.REAL, 1);
        add("records", Element.REAL, RECORD_REALS);
        bindings.allocate("partPairStart", device, Element.INT, 1);
        bindings.allocate("partPairs", device, Element.INT2, 1);
        bindings.allocate("partPairBodies", device, Element.INT2, 1);
        bindings.allocate("windows", device, Element.INT2, 1);
        bindings.allocate("overlaps", device, Element.REAL, 1);
        bindings.allocate("oldPartner", device, Element.INT, 1);
        bindings.allocate("oldHistories", device, Element.REAL, 1);
        bindings.allocate("oldJoints", device, Element.DOUBLE, 1);
    }

    private void add(String name, Element element, int width) {
        bindings.allocate(name, device, element, 1);
        widths.put(name, width);
    }

    /** Sets the current list aside as the old one, from which the next will take its history. */
    void retire() {
        bindings.swap("pairStart", "oldPairStart");
        bindings.swap("partner", "oldPartner");
        bindings.swap("histories", "oldHistories");
        bindings.swap("joints", "oldJoints");
        bindings.buffer("pairStart").clear();
        bindings.buffer("incomingStart").clear();
    }

    void reserve(int pairs) {
        widths.forEach((name, width) -> bindings.buffer(name).reserve(Math.multiplyExact(pairs, width)));
        bindings.buffer("partPairStart").reserve(pairs + 1);
        bindings.buffer("partPairStart").clear();
    }

    void reserveParts(int partPairs) {
        List.of("partPairs", "partPairBodies", "windows").forEach(name -> bindings.buffer(name).reserve(partPairs));
        bindings.buffer("overlaps").reserve(Math.multiplyExact(partPairs, OVERLAP_REALS));
    }
}
