package org.nilas.io.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;

/** A file's format, detected from its first bytes because extensions are unreliable. */
public enum FileFormat {
    NETCDF,
    GRIB,
    TIFF,
    /** PNG, GIF or BMP. */
    IMAGE,
    SHAPEFILE,
    /** NSIDC's flat binary maps of concentration. */
    NSIDC,
    /** Text, or anything unrecognised. */
    TEXT;

    /** A GRIB bulletin may begin with a header, and an HDF5 file with a user block. */
    private static final int HEAD_BYTES = 1032;

    /** Rejects archives, login pages and other files that are often downloaded in place of the data. */
    public static FileFormat of(Path path) {
        String head;
        try (InputStream stream = Files.newInputStream(TextFile.existing(path))) {
            head = new String(stream.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
        Map.of(
                        "PK\3\4|\\x1f\\x8b|BZh\\d1AY",
                        "is a compressed archive. Unpack it, and name what it holds.",
                        "(?i)\\s*<(!doctype html|html)",
                        "is a web page, such as a server sends when it wants a login. Download it again.",
                        "version https://git-lfs",
                        "is a pointer of Git LFS. Fetch the file with git lfs pull.",
                        "\\xff\\xd8\\xff",
                        "is a JPEG, which does not keep values exactly. Save the data as PNG or GeoTIFF.",
                        "\\z",
                        "is empty. Download or save it again.")
                .forEach((pattern, message) -> {
                    if (begins(head, pattern)) {
                        throw new InputException(path + " " + message);
                    }
                });
        return begins(head, "CDF[\1\2\5]|(.{512}|.{1024})?\\x89HDF")
                ? NETCDF
                : begins(head, "II[*+]\0|MM\0[*+]")
                        ? TIFF
                        : begins(head, "\\x89PNG|GIF8|BM.{4}\0\0")
                                ? IMAGE
                                : begins(head, "\0\0'\n")
                                        ? SHAPEFILE
                                        : begins(head, ".{0,160}GRIB...[\1\2]")
                                                ? GRIB
                                                : begins(head, "\\d{5}\0([ \\d]{5}\0){2}") ? NSIDC : TEXT;
    }

    private static boolean begins(String head, String pattern) {
        return Pattern.compile(pattern, Pattern.DOTALL).matcher(head).lookingAt();
    }
}
