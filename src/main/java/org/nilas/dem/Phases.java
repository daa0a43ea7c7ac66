package org.nilas.dem;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.nilas.compute.Workspace;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Vector;
import org.nilas.model.Work;
import org.nilas.physics.thermo.Carriers;

/** The parts of a step. A device may only queue them; {@link #takeStatus} waits. */
interface Phases {
    /** Takes some floes in place of all that it had, lists their pairs, and gives those their memories. */
    void load(List<FloeRecord> records, Patch patch, Halo halo);

    /** By floe, its body and its pairs in this rank's numbers. The last push must have been recorded. */
    IntFunction<FloeRecord> records();

    int pairCount();

    /** What the floes and their pairs take on the device. */
    default long deviceBytes() {
        return 0;
    }

    /** The farthest that any point has moved since the pairs were listed, m. */
    double greatestTravel();

    /** The numbers of each floe that another rank has a ghost of. */
    double[] packHalo(Halo.Kind kind);

    /** Gives the ghosts their numbers. A move took some seconds. */
    void unpackHalo(Halo.Kind kind, double[] values, double time);

    /** Has the driver finish compiling, so that no step is charged for it. */
    default void warmUp() {}

    /** Lists the pairs that may touch before any point has moved half the skin. Each keeps its history. */
    void listPairs();

    void freezeTouching();

    /**
     * Works out what each pair does. It does nothing while the list is stale.
     *
     * @param elapsed the time since the last push, s
     * @param recording whether output or ridging will need the pairs described
     */
    void pushPairs(double elapsed, boolean recording);

    /** Kicks and drifts the floes. It does nothing after a fault, or after a push that found the list stale. */
    void moveFloes(Kick kick, double driftTime);

    /** Cuts deep ridges out of the outlines, as the last push recorded them. The plans are shared before any is carried out. */
    void ridge(Runnable sharePlans);

    /** Tells that a window of the forcing holds new slices. */
    void loadForcing(String name, FlowWindow window);

    /** The floes as the columns and stations see them, by slot. It is asked for once. */
    Carriers carriers(Workspace workspace);

    /** Brings the carriers up to date, where they are copies. */
    default void lend() {}

    /** Takes over the carriers' mass, thickness and presence. */
    void takeBack();

    /** On the map, by slot. */
    IntFunction<Vector> velocities();

    /** What has happened since the last call. */
    Status takeStatus();

    /** The state, with the velocities brought to the time of the positions by a kick that is not kept. */
    Observation observe(Kick kick);

    /** The time by phase that no device has measured. */
    default Map<String, Double> hostSeconds() {
        return Map.of();
    }

    /** What the main kernels must do in a step like the last, which must have been recorded. */
    default Map<String, Work> work() {
        return Map.of();
    }
}
