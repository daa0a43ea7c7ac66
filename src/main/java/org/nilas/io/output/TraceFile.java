package org.nilas.io.output;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.nilas.compute.device.Trace;

/** Collects a run's activity, and writes it in the Chrome trace format, which Perfetto opens. */
public final class TraceFile implements Trace {
    /** This makes a file of about 80 MB. */
    public static final int MOST_EVENTS = 1_000_000;

    private static final double NANOS_PER_MICRO = 1e3;

    private final long origin = System.nanoTime();
    private final List<Event> events = new ArrayList<>();

    private record Event(Track track, String name, long start, long end) {}

    @Override
    public synchronized void add(Track track, String name, long start, long end) {
        if (!isFull()) {
            events.add(new Event(track, name, start, end));
        }
    }

    /** Whether it has stopped collecting. */
    public synchronized boolean isFull() {
        return events.size() == MOST_EVENTS;
    }

    /** Returns the file. */
    public synchronized Path write(OutputFolder folder) {
        Path file = folder.path().resolve(OutputFolder.TRACE);
        try (JsonGenerator json = new JsonFactory().createGenerator(file.toFile(), JsonEncoding.UTF8)) {
            json.writeStartObject();
            json.writeArrayFieldStart("traceEvents");
            for (Track track : Track.values()) {
                begin(json, "M", "thread_name", track);
                json.writeObjectFieldStart("args");
                json.writeStringField("name", track.name().toLowerCase(Locale.ROOT));
                json.writeEndObject();
                json.writeEndObject();
            }
            for (Event event : events) {
                begin(json, "X", event.name(), event.track());
                json.writeStringField("cat", event.track().name().toLowerCase(Locale.ROOT));
                json.writeNumberField("ts", (event.start() - origin) / NANOS_PER_MICRO);
                json.writeNumberField("dur", (event.end() - event.start()) / NANOS_PER_MICRO);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException exception) {
            throw folder.cannotWrite(exception);
        }
        return file;
    }

    private static void begin(JsonGenerator json, String kind, String name, Track track) throws IOException {
        json.writeStartObject();
        json.writeStringField("ph", kind);
        json.writeStringField("name", name);
        json.writeNumberField("pid", 1);
        json.writeNumberField("tid", track.ordinal() + 1);
    }
}
