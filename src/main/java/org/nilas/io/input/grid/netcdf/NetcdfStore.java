package org.nilas.io.input.grid.netcdf;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** An open NetCDF file, in any of its formats on disk. */
public interface NetcdfStore extends Closeable {
    /** Refuses a file that is shorter than its header says. */
    static NetcdfStore open(Path path) throws IOException {
        if (ClassicStore.isClassic(path)) {
            return new ClassicStore(path);
        }
        Superblock superblock = Superblock.checked(path);
        try {
            return new NetcdfJavaStore(path);
        } catch (IOException | RuntimeException exception) {
            // Damage can crash native code, so it is given only files whose metadata have checksums.
            if (!superblock.hasChecksums()) {
                throw exception;
            }
            return new Hdf5Store(path);
        }
    }

    /** The variables of all groups. */
    List<StoredVariable> variables();

    Attributes globalAttributes();

    /** The stored numbers in a box of a variable, with the last dimension varying fastest. */
    void read(StoredVariable variable, int[] origin, int[] shape, double[] values) throws IOException;
}
