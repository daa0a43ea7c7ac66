package org.nilas.io.output;

import hdf.hdf5lib.exceptions.HDF5Exception;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.io.checkpoint.Checkpoint;
import org.nilas.io.checkpoint.Checkpoints;
import org.nilas.io.checkpoint.RestorePoint;
import org.nilas.model.BodyLoad;
import org.nilas.model.Reading;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Appends frames to particles.nc, fields.nc and series.csv, readings to stations.csv, and loads to loads.csv; also writes checkpoints. */
public final class FrameWriter implements Recorder {
    private static final List<String> FILES = List.of(
            OutputFolder.PARTICLES,
            OutputFolder.FIELDS,
            OutputFolder.SERIES,
            OutputFolder.STATIONS,
            OutputFolder.LOADS);

    private final OutputFolder folder;
    private final FrameFile particles;
    private final FrameFile fields;
    private final CsvTable series;
    private final CsvTable stations;
    private final CsvTable loads;

    /** Appends to any files already in the folder. */
    public FrameWriter(OutputFolder folder, String source, Instant start, Optional<Projection> projection, Grid grid) {
        this.folder = folder;
        series = new CsvTable(folder, OutputFolder.SERIES);
        stations = new CsvTable(folder, OutputFolder.STATIONS);
        loads = new CsvTable(folder, OutputFolder.LOADS);
        try {
            particles = new FrameFile(
                    folder.path().resolve(OutputFolder.PARTICLES), source, start, projection, Optional.empty());
            fields = new FrameFile(
                    folder.path().resolve(OutputFolder.FIELDS), source, start, projection, Optional.of(grid));
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }

    /** Restores a folder's files to their state at a checkpoint. Changes none unless all can be restored. */
    public static void rewind(OutputFolder folder, Checkpoint checkpoint) {
        try {
            for (String name : FILES) {
                RestorePoint.check(folder.path().resolve(name), checkpoint);
            }
            for (String name : FILES) {
                RestorePoint.restore(folder.path().resolve(name), checkpoint);
            }
        } catch (IOException exception) {
            throw folder.cannotWrite(exception);
        }
    }

    private void inBothFiles(Consumer<FrameFile> work) {
        try {
            List.of(particles, fields).forEach(work);
        } catch (HDF5Exception exception) {
            throw folder.cannotWrite(exception);
        }
    }

    @Override
    public void add(Map<Variable, double[]> part) {
        inBothFiles(file -> file.add(part));
    }

    @Override
    public void addCompressed(Map<Variable, List<byte[]>> part) {
        inBothFiles(file -> file.addCompressed(part));
    }

    @Override
    public void finish(Snapshot rest) {
        inBothFiles(file -> file.finish(rest));
        append(rest.time(), rest.totals());
    }

    @Override
    public void append(double time, Map<Total, Double> totals) {
        series.append(row(time, Map.of(), totals));
    }

    @Override
    public void append(double time, Station station, Reading reading) {
        Map<String, String> row = row(time, Map.of(OutputFolder.STATION, station.name()), reading.values());
        IntStream.range(0, reading.temperatures().length)
                .forEach(layer -> row.put("temperature_" + (layer + 1), CsvTable.cell(reading.temperatures()[layer])));
        stations.append(row);
    }

    @Override
    public void append(double time, BodyLoad load) {
        Map<String, String> row = row(time, Map.of(OutputFolder.BODY, load.name()), Map.of());
        row.put("force_x", CsvTable.cell(load.force().x()));
        row.put("force_y", CsvTable.cell(load.force().y()));
        row.put("torque", CsvTable.cell(load.torque()));
        row.put("peak_force", CsvTable.cell(load.peakForce()));
        row.put("x", CsvTable.cell(load.position().x()));
        row.put("y", CsvTable.cell(load.position().y()));
        row.put("angle", CsvTable.cell(load.angle()));
        loads.append(row);
    }

    private static Map<String, String> row(double time, Map<String, String> labels, Map<Total, Double> totals) {
        Map<String, String> row = new LinkedHashMap<>(Map.of("time", CsvTable.cell(time)));
        row.putAll(labels);
        totals.forEach((total, value) -> row.put(total.columnName(), CsvTable.cell(value)));
        return row;
    }

    @Override
    public void checkpoint(String caseText, Consumer<Archive> state) {
        new Checkpoints(folder).write(caseText, writer -> {
            state.accept(writer);
            particles.saveRestorePoint(writer);
            fields.saveRestorePoint(writer);
            series.saveRestorePoint(writer);
            stations.saveRestorePoint(writer);
            loads.saveRestorePoint(writer);
        });
    }

    @Override
    public void close() {
        inBothFiles(FrameFile::close);
    }
}
