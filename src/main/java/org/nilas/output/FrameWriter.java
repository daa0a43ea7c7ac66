package org.nilas.output;

import hdf.hdf5lib.exceptions.HDF5Exception;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;

/** Appends snapshots to particles.nc, fields.nc and series.csv, and readings to stations.csv. */
public final class FrameWriter implements AutoCloseable {
    private final OutputFolder folder;
    private final FrameFile particles;
    private final FrameFile fields;
    private final Table series;
    private final Table stations;

    public FrameWriter(OutputFolder folder, String source, Instant start, Optional<Projection> projection, Grid grid) {
        this.folder = folder;
        series = new Table(folder, OutputFolder.SERIES);
        stations = new Table(folder, OutputFolder.STATIONS);
        try {
            particles = new FrameFile(
                    folder.path().resolve(OutputFolder.PARTICLES), source, start, projection, Optional.empty());
            fields = new FrameFile(
                    folder.path().resolve(OutputFolder.FIELDS), source, start, projection, Optional.of(grid));
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }

    public void append(Snapshot snapshot) {
        try {
            particles.append(snapshot);
            fields.append(snapshot);
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
        series.append(row(snapshot.time(), Map.of(), snapshot.totals()));
    }

    public void append(double time, Station station, Reading reading) {
        Map<String, String> row = row(time, Map.of(OutputFolder.STATION, station.name()), reading.values());
        IntStream.range(0, reading.temperatures().length)
                .forEach(layer -> row.put("temperature_" + (layer + 1), Table.cell(reading.temperatures()[layer])));
        stations.append(row);
    }

    private static Map<String, String> row(double time, Map<String, String> labels, Map<Total, Double> totals) {
        Map<String, String> row = new LinkedHashMap<>(Map.of("time", Table.cell(time)));
        row.putAll(labels);
        totals.forEach((total, value) -> row.put(total.columnName(), Table.cell(value)));
        return row;
    }

    @Override
    public void close() {
        try {
            particles.close();
            fields.close();
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }
}
