package org.nilas.casefile;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.nilas.casefile.field.ChartField;
import org.nilas.casefile.field.FieldReader;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.dem.packing.SizeDistribution;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.Projection;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.shape.Feature;
import org.nilas.io.input.shape.LabelImage;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [ice]. */
final class IceSection {
    private enum SizeLaw {
        UNIFORM,
        POWER_LAW
    }

    private IceSection() {}

    static Optional<FloeFile> floeFile(Section ice, Optional<Projection> projection) {
        List<String> unused = ice.has("floes")
                ? List.of("concentration", "u", "v", "sizes", "size_ratio", "size_exponent")
                : List.of("outline_tolerance", "image_extent", "water_label", "least_pixels");
        unused.stream().filter(ice::has).findFirst().ifPresent(key -> {
            throw ice.problem(
                    key, "has no effect " + (ice.has("floes") ? "with" : "without") + " ice.floes. Remove it.");
        });
        return ice.path("floes").map(path -> {
            OptionalDouble tolerance = ice.numberOr("auto", "outline_tolerance", Dimension.LENGTH, Range.NOT_NEGATIVE);
            Function<Feature, List<FloeFile.Entry>> mapper =
                    feature -> FloeFile.entries(feature, projection, tolerance);
            FloeFile file = FloeFile.of(
                    path,
                    EnumSet.of(FileFormat.TIFF, FileFormat.IMAGE).contains(FileFormat.of(path))
                            ? LabelImage.read(
                                    path, imageOptions(ice), projection.isPresent(), ice.inputs()::note, mapper)
                            : Feature.read(path, projection.isPresent(), ice.inputs()::note, mapper));
            ice.inputs()
                    .add(new InputLog.Plain(
                            "ice.floes",
                            "%s: %s floes, typically %s across"
                                    .formatted(
                                            path.getFileName(),
                                            Words.count(file.entries().size()),
                                            Words.length(file.typicalSize()))));
            return file;
        });
    }

    private static LabelImage.Options imageOptions(Section ice) {
        return new LabelImage.Options(
                ice.has("image_extent") ? Optional.of(DomainSection.rectangle(ice, "image_extent")) : Optional.empty(),
                ice.number("water_label", Dimension.NUMBER, Range.ANY),
                (int) ice.number("least_pixels", Dimension.NUMBER, Range.whole(1, 1_000_000), 9));
    }

    static InitialIce read(CaseContext context, Optional<FloeFile> floeFile) {
        Section ice = context.root().section("ice");
        FieldReader fields = context.fields();
        ScalarField thickness = thickness(context);
        if (floeFile.isPresent()) {
            return new InitialIce.GivenFloes(floeFile.get()
                    .floes(
                            context.domain(),
                            new InitialField(thickness, context.domain(), context.start(), InitialField.Gaps.NEAREST)));
        }
        return new InitialIce.Pack(
                ChartField.read(ice, "concentration", context.domain())
                        .orElseGet(() -> fields.scalar(ice, "concentration", InputQuantity.CONCENTRATION, 1)),
                thickness,
                fields.scalar(ice, "u", InputQuantity.ICE_U, 0),
                fields.scalar(ice, "v", InputQuantity.ICE_V, 0),
                context.method() == Method.DEM ? sizes(ice) : SizeDistribution.UNIFORM,
                context.seed());
    }

    static ScalarField thickness(CaseContext context) {
        return context.fields().scalar(context.root().section("ice"), "thickness", InputQuantity.THICKNESS, 1);
    }

    static double density(CaseContext context) {
        return context.root().section("ice").number("density", Dimension.DENSITY, Range.POSITIVE, 920);
    }

    private static SizeDistribution sizes(Section ice) {
        boolean described = ice.has("size_ratio") || ice.has("size_exponent");
        if (ice.choice("sizes", described ? SizeLaw.POWER_LAW : SizeLaw.UNIFORM) == SizeLaw.UNIFORM) {
            return SizeDistribution.UNIFORM;
        }
        return new SizeDistribution(
                ice.number("size_ratio", Dimension.NUMBER, Range.between(1, 1000), 8),
                ice.number("size_exponent", Dimension.NUMBER, Range.between(0.5, 4), 2));
    }
}
