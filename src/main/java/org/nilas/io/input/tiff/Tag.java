package org.nilas.io.input.tiff;

/** The tags that are read, from TIFF 6.0, GeoTIFF 1.1 and GDAL. */
enum Tag {
    SUBFILE_TYPE(254),
    WIDTH(256),
    HEIGHT(257),
    BITS_PER_SAMPLE(258),
    COMPRESSION(259),
    STRIP_OFFSETS(273),
    ORIENTATION(274),
    SAMPLES_PER_PIXEL(277),
    ROWS_PER_STRIP(278),
    STRIP_BYTES(279),
    PLANAR_CONFIGURATION(284),
    PREDICTOR(317),
    TILE_WIDTH(322),
    TILE_HEIGHT(323),
    TILE_OFFSETS(324),
    TILE_BYTES(325),
    EXTRA_SAMPLES(338),
    SAMPLE_FORMAT(339),
    PIXEL_SCALE(33_550),
    TIE_POINTS(33_922),
    TRANSFORMATION(34_264),
    GEO_KEYS(34_735),
    GEO_DOUBLES(34_736),
    GEO_TEXT(34_737),
    GDAL_METADATA(42_112),
    GDAL_NO_DATA(42_113);

    private final int code;

    Tag(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
