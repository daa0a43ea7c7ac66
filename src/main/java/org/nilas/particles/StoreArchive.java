package org.nilas.particles;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.nilas.compute.Archive;

/**
 * The layout of a store in a checkpoint, and a reader that takes its particles in turn. Each saved field is an array named
 * store.field. A list is an array of lengths named store.list, and its own fields are named store.list.field.
 */
public final class StoreArchive {
    private final Table table;
    private final String path;
    private final Archive.Saved saved;
    private final Map<RowList, StoreArchive> lists = new LinkedHashMap<>();
    private long next;

    public StoreArchive(ParticleStore store, Archive.Saved saved) {
        this(store, store.name(), saved);
    }

    private StoreArchive(Table table, String path, Archive.Saved saved) {
        this.table = table;
        this.path = path;
        this.saved = saved;
        table.lists.forEach(list -> lists.put(list, new StoreArchive(list, path + "." + list.name(), saved)));
    }

    /** Adds saved rows to the arrays of a store. */
    public static void write(Archive archive, ParticleStore store, Rows rows) {
        write(archive, store, store.name(), rows);
    }

    private static void write(Archive archive, Table table, String path, Rows rows) {
        table.columns.stream()
                .filter(Table.Column::isSaved)
                .forEach(column -> archive.append(
                        path + "." + column.name(),
                        Archive.Type.of(column.array().field(), table.workspace),
                        rows.get(column.name())));
        for (RowList list : table.lists) {
            archive.append(path + "." + list.name(), Archive.Type.INTEGER, rows.get(list.name()));
            write(archive, list, path + "." + list.name(), rows.list(list.name()));
        }
    }

    /** Makes room for a share of all the saved rows at once, since growing block by block would copy them many times. */
    public void reserve(double share) {
        table.columns.stream()
                .filter(column -> column.uses().contains(Use.SAVED))
                .findFirst()
                .ifPresent(column -> table.reserve((int) (share
                        * saved.length(path + "." + column.name())
                        / column.array().field().width())));
        lists.values().forEach(list -> list.reserve(share));
    }

    /** Passes over the next rows. */
    public void skip(int count) {
        lists.values()
                .forEach(list -> list.skip(
                        (int) Arrays.stream(saved.read(list.path, next, count)).sum()));
        next += count;
    }

    /** The next rows, with their lists. */
    public Rows read(int count) {
        Rows rows = new Rows(count);
        for (Table.Column column : table.columns) {
            String name = path + "." + column.name();
            int width = column.array().field().width();
            if (column.uses().contains(Use.SAVED) || (column.isSaved() && saved.has(name))) {
                rows.put(column.name(), saved.read(name, next * width, count * width));
            }
        }
        lists.forEach((list, reader) -> {
            double[] lengths = saved.read(reader.path, next, count);
            rows.putList(list.name(), lengths, reader.read((int)
                    Arrays.stream(lengths).sum()));
        });
        next += count;
        return rows;
    }
}
