package org.nilas.io.input.grid;

import java.awt.Rectangle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.TextFile;
import org.nilas.io.input.grid.cf.GridWindow;
import org.nilas.io.input.tiff.GdalMetadata;
import org.nilas.io.input.tiff.GeoKeys;
import org.nilas.io.input.tiff.TiffDirectory;
import org.nilas.io.input.tiff.TiffFile;
import org.nilas.io.input.tiff.TiffRaster;

/** The first image of a TIFF file as GDAL sees it, with its georeferencing, masks and sidecar. No file is kept open. */
public final class GeoTiff {
    private final Path path;
    private final TiffDirectory image;
    private final TiffRaster raster;
    private final GeoKeys keys;
    private final GdalMetadata metadata;
    private final Optional<TiffDirectory> mask;
    private final long pages;

    public GeoTiff(Path path) {
        this.path = path;
        List<TiffDirectory> directories = TiffFile.directories(TextFile.existing(path));
        image = directories.get(0);
        raster = new TiffRaster(image);
        keys = new GeoKeys(image);
        metadata = new GdalMetadata(image);
        pages = directories.stream().filter(TiffDirectory::isPage).count();
        mask = directories.stream()
                .skip(1)
                .takeWhile(directory -> !directory.isPage())
                .filter(TiffDirectory::isMask)
                .findFirst()
                .or(() -> Optional.of(Path.of(path + ".msk"))
                        .filter(Files::exists)
                        .map(file -> TiffFile.directories(file).get(0)));
        if (mask.filter(other -> other.width() != width() || other.height() != height())
                .isPresent()) {
            throw new InputException(
                    path + " has a mask of another size than its image. Remove the mask, or make it again.");
        }
    }

    public int width() {
        return image.width();
    }

    public int height() {
        return image.height();
    }

    /** The number of bands, not counting one of opacity. */
    public int bands() {
        return image.samples() - (image.hasAlpha() ? 1 : 0);
    }

    /** The number of images in the file, not counting masks and overviews. */
    long pages() {
        return pages;
    }

    GdalMetadata metadata() {
        return metadata;
    }

    /** One band, counted from 0, row by row from the top, with NaN for no-data, masked and transparent pixels. */
    public double[] band(int band) {
        GridWindow.checkFits(path + " has", (double) width() * height());
        return band(band, new Rectangle(width(), height()));
    }

    /** A rectangle of one band. */
    double[] band(int band, Rectangle window) {
        Optional<Double> noData = metadata.noData(band);
        double[] values = raster.read(band, window, noData.orElse(0.0));
        double missing = noData.orElse(Double.NaN);
        Arrays.setAll(
                values,
                pixel -> values[pixel] == missing || values[pixel] == (float) missing ? Double.NaN : values[pixel]);
        mask.ifPresent(own -> hide(values, new TiffRaster(own).read(Math.min(band, own.samples() - 1), window, 0)));
        if (image.hasAlpha()) {
            hide(values, raster.read(bands(), window, 0));
        }
        return values;
    }

    private static void hide(double[] values, double[] opacity) {
        Arrays.setAll(values, pixel -> opacity[pixel] == 0 ? Double.NaN : values[pixel]);
    }

    /** The transform from column and row, counted from the top left corner of the image, to the coordinates of {@link #surface}. */
    public Optional<AffineTransformation> geoTransform() {
        return metadata.geoTransform().or(keys::geoTransform);
    }

    /** The length of one unit of the map coordinates by the file's keys alone, m. */
    double unit() {
        return keys.unit().orElse(1.0);
    }

    /** The coordinate system. A projection keeps the file's unit, which may not be the metre. */
    public SourceGrid.Surface surface() {
        return metadata.system()
                .map(text -> Projection.parse(text)
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElse(new SourceGrid.Geographic()))
                .orElseGet(keys::surface);
    }
}
