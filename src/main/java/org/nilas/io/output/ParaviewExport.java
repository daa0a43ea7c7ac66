package org.nilas.io.output;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/** Exports a run's floes as polygons, or its particles as points, and its bodies, as VTK XML files with a .pvd time index. */
public final class ParaviewExport {
    private static final int VERTEX = 1;
    private static final int POLYGON = 7;

    private final Writer out;

    private ParaviewExport(Writer out) {
        this.out = out;
    }

    /** Returns the file to open. */
    public static Path write(OutputFolder folder) {
        try (FrameReader reader = new FrameReader(folder)) {
            if (reader.particles() == 0) {
                throw new InputException(folder.path()
                        + " is a run with no particles. Open its fields.nc, which ParaView reads as it is.");
            }
            reader.require("ParaView", Variable.X, Variable.Y, Variable.U, Variable.V);
            Path target = Files.createDirectories(folder.path().resolve(OutputFolder.PARAVIEW));
            if (reader.has(Variable.BODY_CORNERS)) {
                writeSeries(reader, target, "bodies", Variable.BODIES, ParaviewExport::bodies);
            }
            List<Variable> variables = reader.variables().stream()
                    .filter(variable -> EnumSet.of(Variable.Over.PARTICLE, Variable.Over.CORNER)
                            .contains(variable.over()))
                    .toList();
            return writeSeries(reader, target, "particles", variables, ParaviewExport::particles);
        } catch (IOException exception) {
            throw folder.cannotWrite(exception);
        }
    }

    /** Writes the cells of a frame, and their data. */
    private interface Piece {
        void write(ParaviewExport export, Snapshot frame) throws IOException;
    }

    private static Path writeSeries(FrameReader reader, Path target, String stem, List<Variable> variables, Piece piece)
            throws IOException {
        StringBuilder collection = new StringBuilder("<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n");
        for (int index = 0; index < reader.times().length; index++) {
            Snapshot frame = reader.snapshot(index, variables);
            String name = String.format(Locale.ROOT, "%s-%04d.vtu", stem, index);
            try (Writer out = Files.newBufferedWriter(target.resolve(name))) {
                piece.write(new ParaviewExport(out), frame);
                out.write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
            }
            collection.append("<DataSet timestep=\"" + frame.time() + "\" file=\"" + name + "\"/>\n");
        }
        return Files.writeString(target.resolve(stem + ".pvd"), collection + "</Collection>\n</VTKFile>\n");
    }

    private void bodies(Snapshot frame) throws IOException {
        double[] torque = frame.get(Variable.BODY_TORQUE);
        cells(frame.bodyOutlines(), POLYGON, IntStream.range(0, torque.length).toArray());
        vectors(
                "force",
                IntStream.range(0, torque.length)
                        .mapToObj(body -> new Vector(
                                frame.get(Variable.BODY_FORCE_X)[body], frame.get(Variable.BODY_FORCE_Y)[body])));
        numbers("torque", 1, torque);
    }

    private void particles(Snapshot frame) throws IOException {
        int[] ids = IntStream.range(0, frame.get(Variable.X).length)
                .filter(id -> Double.isFinite(frame.get(Variable.X)[id]))
                .toArray();
        boolean floes = frame.has(Variable.OUTLINE_X);
        List<List<Vector>> shapes = Arrays.stream(ids)
                .mapToObj(id -> floes ? frame.outline(id) : List.of(frame.position(id)))
                .toList();
        cells(shapes, floes ? POLYGON : VERTEX, ids);
        vectors("velocity", Arrays.stream(ids).mapToObj(frame::velocity));
        for (Variable variable : frame.values().keySet()) {
            if (variable.over() == Variable.Over.PARTICLE && !variable.isInteger()) {
                numbers(
                        variable.fileName(),
                        1,
                        Arrays.stream(ids)
                                .mapToDouble(id -> frame.get(variable)[id])
                                .toArray());
            }
        }
    }

    /** Writes a piece up to the first of its cell data, the ids. */
    private void cells(List<List<Vector>> shapes, int type, int[] ids) throws IOException {
        int[] ends = shapes.stream().mapToInt(List::size).toArray();
        Arrays.parallelPrefix(ends, Integer::sum);
        int points = ends.length == 0 ? 0 : ends[ends.length - 1];
        out.write("<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                + "byte_order=\"BigEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n");
        out.write("<Piece NumberOfPoints=\"" + points + "\" NumberOfCells=\"" + ids.length + "\">\n<Points>\n");
        vectors("points", shapes.stream().flatMap(List::stream));
        out.write("</Points>\n<Cells>\n");
        integers("connectivity", IntStream.range(0, points).toArray());
        integers("offsets", ends);
        integers("types", Arrays.stream(ids).map(id -> type).toArray());
        out.write("</Cells>\n<CellData>\n");
        integers("id", ids);
    }

    private void vectors(String name, Stream<Vector> values) throws IOException {
        numbers(
                name,
                3,
                values.flatMapToDouble(vector -> DoubleStream.of(vector.x(), vector.y(), 0))
                        .toArray());
    }

    private void numbers(String name, int components, double[] values) throws IOException {
        ByteBuffer bytes = allocate(values.length, Double.BYTES);
        bytes.asDoubleBuffer().put(values);
        array(name, "type=\"Float64\" NumberOfComponents=\"" + components + "\"", bytes);
    }

    private void integers(String name, int[] values) throws IOException {
        ByteBuffer bytes = allocate(values.length, Integer.BYTES);
        bytes.asIntBuffer().put(values);
        array(name, "type=\"Int32\"", bytes);
    }

    /** Allocates a buffer for an array, prefixed with its length in bytes. */
    private static ByteBuffer allocate(int count, int bytesEach) {
        long length = (long) count * bytesEach;
        if (length > Integer.MAX_VALUE / 2) {
            throw new InputException(
                    "a frame has too many particles for one file of ParaView's. Open fields.nc instead.");
        }
        return ByteBuffer.allocate(Long.BYTES + (int) length).putLong(length);
    }

    private void array(String name, String kind, ByteBuffer bytes) throws IOException {
        out.write("<DataArray Name=\"" + name + "\" " + kind + " format=\"binary\">");
        out.append(StandardCharsets.US_ASCII.decode(Base64.getEncoder().encode(bytes.rewind())));
        out.write("</DataArray>\n");
    }
}
