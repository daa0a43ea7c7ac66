package org.nilas.compute.device;

/** Is told what the host and the device do, and when. It may be called from any thread. */
public interface Trace {
    Trace NONE = (track, name, start, end) -> {};

    /** Who is busy. */
    enum Track {
        HOST,
        DEVICE,
        WRITER
    }

    /** The times are those of {@link System#nanoTime}. */
    void add(Track track, String name, long start, long end);
}
