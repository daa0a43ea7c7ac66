package org.nilas.io.input.tiff;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.jdom2.Element;
import org.jdom2.JDOMException;
import org.jdom2.input.SAXBuilder;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.fault.InputException;
import org.nilas.io.input.TextFile;

/** What GDAL records about an image, in its own tags and in the .aux.xml file beside it. Bands count from 0. */
public final class GdalMetadata {
    private final TiffDirectory image;
    private final Path sidecarPath;
    private final Element embedded;
    private final Element sidecar;

    public GdalMetadata(TiffDirectory image) {
        this.image = image;
        sidecarPath = Path.of(image.path() + ".aux.xml");
        embedded = parse(image.path(), image.text(Tag.GDAL_METADATA));
        sidecar = parse(sidecarPath, Files.exists(sidecarPath) ? TextFile.read(sidecarPath) : "");
    }

    private static Element parse(Path source, String xml) {
        if (xml.isBlank()) {
            return new Element("empty");
        }
        SAXBuilder parser = new SAXBuilder();
        parser.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        try {
            return parser.build(new StringReader(xml)).getRootElement();
        } catch (JDOMException | IOException exception) {
            throw new InputException(source + " has XML that is damaged or cut short. Download it again.", exception);
        }
    }

    private Optional<String> embedded(int band, String role) {
        return embedded.getChildren("Item").stream()
                .filter(item -> role.equals(item.getAttributeValue("role"))
                        && Integer.toString(band).equals(item.getAttributeValue("sample")))
                .map(Element::getTextTrim)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    private Optional<String> beside(int band, String name) {
        return sidecar.getChildren("PAMRasterBand").stream()
                .filter(element -> Integer.toString(band + 1).equals(element.getAttributeValue("band")))
                .flatMap(element -> child(element, name).stream())
                .findFirst();
    }

    private static Optional<String> child(Element parent, String name) {
        return Optional.ofNullable(parent.getChildTextTrim(name)).filter(text -> !text.isEmpty());
    }

    /** As in GDAL, the file's own scale and offset come before the sidecar's, and the two go together. */
    private Optional<Double> packing(int band, String role, String element) {
        boolean own = embedded(band, "scale").or(() -> embedded(band, "offset")).isPresent();
        return (own ? embedded(band, role) : beside(band, element)).map(text -> number(role, text));
    }

    public Optional<Double> scale(int band) {
        return packing(band, "scale", "Scale");
    }

    public Optional<Double> offset(int band) {
        return packing(band, "offset", "Offset");
    }

    public Optional<String> units(int band) {
        return embedded(band, "unittype").or(() -> beside(band, "UnitType"));
    }

    /** The value that marks a missing pixel. */
    public Optional<Double> noData(int band) {
        return beside(band, "NoDataValue")
                .or(() -> Optional.of(image.text(Tag.GDAL_NO_DATA)).filter(text -> !text.isEmpty()))
                .map(text -> number(
                        "no-data value", text.replaceFirst("(?i)^-?nan$", "NaN").replaceFirst("(?i)inf$", "Infinity")));
    }

    /** The sidecar's coordinate system, which overrides the file's. */
    public Optional<String> system() {
        return child(sidecar, "SRS");
    }

    /** The sidecar's transform from the image's corner to map coordinates, which overrides the file's. */
    public Optional<AffineTransformation> geoTransform() {
        return child(sidecar, "GeoTransform").map(text -> {
            double[] terms = Stream.of(text.split(",", -1))
                    .mapToDouble(term -> number("GeoTransform", term))
                    .toArray();
            if (terms.length != 6) {
                throw new InputException(sidecarPath + " has a GeoTransform that is not six numbers. Mend it.");
            }
            return new AffineTransformation(terms[1], terms[2], terms[0], terms[4], terms[5], terms[3]);
        });
    }

    private double number(String name, String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException exception) {
            throw new InputException(
                    image.path() + " has \"" + text + "\" as its " + name + ", which is not a number. Mend it.",
                    exception);
        }
    }
}
