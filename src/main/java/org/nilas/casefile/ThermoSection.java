package org.nilas.casefile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.nilas.casefile.field.FieldReader;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.LonLat;
import org.nilas.io.input.InputQuantity;
import org.nilas.physics.thermo.Climate;
import org.nilas.physics.thermo.ThermoParameters;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads [thermodynamics] and [air]. docs/thermodynamics.md gives the source of each default. */
final class ThermoSection {
    private static final double DEFAULT_STEP = 3600;

    /** Specific heat capacity of sea water, J/kg/K. */
    private static final double WATER_HEAT_CAPACITY = 3990;

    /** m. */
    private static final double YOUNG_LIMIT = 0.5;

    /** Maximum brine fraction of new ice. */
    private static final double MAX_BRINE_FRACTION = 0.9;

    private static final Range FRACTION = Range.between(0, 1);
    private static final Range TEMPERATURE =
            new Range(Climate::isEarthly, "in kelvin if it is bare, from 150 to 350; write Celsius as \"-2 degC\"");

    private ThermoSection() {}

    /** {@code step}, if present, is the default thermodynamic time step. */
    static ThermoParameters read(CaseContext context, OptionalDouble step) {
        Section section = context.root().section("thermodynamics");
        FieldReader fields = context.fields();
        int layers = (int) section.number("layers", Dimension.NUMBER, Range.whole(1, 100), 10);
        double salinity = section.number("salinity", Dimension.SALINITY, Range.between(0, 35), 4);
        double freezingPoint =
                section.number("freezing_point", Dimension.TEMPERATURE, TEMPERATURE, Dimension.ZERO_CELSIUS - 1.8);
        ThermoParameters.Top top = section.has("surface_temperature")
                ? new ThermoParameters.Held(
                        fields.scalar(section, "surface_temperature", InputQuantity.SURFACE_TEMPERATURE, 0))
                : air(context);
        boolean freezes = context.method() != Method.COLUMN && section.flag("new_ice", true);
        boolean melts = context.method() != Method.COLUMN && section.flag("water_melts_ice", true);
        ThermoParameters parameters = new ThermoParameters(
                section.number("step", Dimension.TIME, Range.POSITIVE, step.orElse(DEFAULT_STEP)),
                IceSection.density(context),
                section.choice("salinity_profile", ThermoParameters.Profile.UNIFORM)
                        .salinities(layers, salinity),
                freezingPoint - Dimension.ZERO_CELSIUS,
                section.number("latent_heat", Dimension.SPECIFIC_ENERGY, Range.between(1e5, 1e6), 3.34e5),
                optics(section),
                new ThermoParameters.Transfer(
                        context.air().density(),
                        section.number("sensible_transfer", Dimension.NUMBER, Range.between(0, 0.1), 1.75e-3),
                        section.number("latent_transfer", Dimension.NUMBER, Range.between(0, 0.1), 1.75e-3)),
                fields.scalar(context.root().section("ice"), "snow", InputQuantity.SNOW, 0),
                fields.scalar(section, "ocean_heat_flux", InputQuantity.OCEAN_HEAT_FLUX, 2),
                top,
                freezes || melts
                        ? Optional.of(water(context, section, freezingPoint, freezes, melts))
                        : Optional.empty(),
                freezes ? Optional.of(newIce(context, section)) : Optional.empty());
        if (parameters.meltingPoint(layers - 1) < MAX_BRINE_FRACTION * parameters.freezingPoint()) {
            throw section.problem(
                    section.has("salinity") ? "salinity" : "freezing_point",
                    ("leaves ice that melts at %s degC, in a sea that freezes at %s degC."
                                    + " Lower thermodynamics.salinity or the freezing point.")
                            .formatted(
                                    Words.number(parameters.meltingPoint(layers - 1), 3),
                                    Words.number(parameters.freezingPoint(), 3)));
        }
        return parameters;
    }

    private static ThermoParameters.Optics optics(Section section) {
        return new ThermoParameters.Optics(
                section.number("albedo", Dimension.NUMBER, FRACTION, 0.55),
                section.number("snow_albedo", Dimension.NUMBER, FRACTION, 0.8),
                section.number("transmittance", Dimension.NUMBER, FRACTION, 0.17),
                section.number("extinction", Dimension.ATTENUATION, Range.NOT_NEGATIVE, 1.5),
                section.number("emissivity", Dimension.NUMBER, Range.between(0.1, 1), 0.97));
    }

    private static ThermoParameters.NewIce newIce(CaseContext context, Section section) {
        return new ThermoParameters.NewIce(
                section.number("new_ice_thickness", Dimension.LENGTH, Range.between(0.005, 2), 0.05),
                context.method() == Method.DEM
                        ? section.number("young_ice_limit", Dimension.LENGTH, Range.between(0.005, 2), YOUNG_LIMIT)
                        : YOUNG_LIMIT);
    }

    private static ThermoParameters.Water water(
            CaseContext context, Section section, double freezingPoint, boolean freezes, boolean melts) {
        if (freezes && !section.has("water_temperature")) {
            section.inputs()
                    .note("there is no thermodynamics.water_temperature, so the sea starts at its freezing point,"
                            + " and in cold air all open water will freeze");
        }
        ScalarField temperature =
                context.fields().scalar(section, "water_temperature", InputQuantity.WATER_TEMPERATURE, freezingPoint);
        double depth = section.number("mixed_layer", Dimension.LENGTH, Range.between(1, 1e4), 20);
        ThermoParameters.Water water = new ThermoParameters.Water(
                temperature,
                WATER_HEAT_CAPACITY * context.water().density() * depth,
                depth,
                section.numberOr("never", "water_restoring", Dimension.TIME, Range.POSITIVE),
                melts);
        if (water.mayBeFresh()) {
            section.inputs().note(ThermoParameters.Water.FRESH_NOTE);
        }
        return water;
    }

    /** An omitted key is looked up in air.file. Humidity and cloud have defaults only if there is no such file. */
    private static ThermoParameters.Air air(CaseContext context) {
        Section air = context.root().section("air");
        FieldReader fields = context.fields();
        ScalarField temperature = fields.keyOrFile(air, "temperature", InputQuantity.AIR_TEMPERATURE)
                .orElseThrow(() -> air.problem(
                        "temperature",
                        "is missing" + (air.has("file") ? ", from air.file too" : "")
                                + ". Give it, or thermodynamics.surface_temperature."));
        Map.Entry<ThermoParameters.Moisture, ScalarField> humidity = humidity(context, air);
        Optional<ScalarField> shortwave = fields.keyOrFile(air, "shortwave", InputQuantity.SHORTWAVE);
        Optional<ScalarField> longwave = fields.keyOrFile(air, "longwave", InputQuantity.LONGWAVE);
        ScalarField cloud =
                fieldOrDefault(context, "cloud", InputQuantity.CLOUD, 0.5, shortwave.isEmpty() || longwave.isEmpty());
        if (shortwave.isEmpty()) {
            logAbsent(air, "shortwave", "computed from the sun and the cloud");
        }
        if (longwave.isEmpty()) {
            logAbsent(air, "longwave", "computed from the temperature and the cloud");
        }
        Optional<LonLat> place = Optional.empty();
        if (shortwave.isEmpty() && context.domain().projection().isEmpty()) {
            double latitude = air.number("latitude", Dimension.ANGLE, Range.between(-90, 90))
                    .orElseThrow(() -> air.problem(
                            "latitude",
                            "is needed to place the sun over a flat plane. Give it, or air.shortwave, or domain.crs."));
            place = Optional.of(
                    new LonLat(air.number("longitude", Dimension.ANGLE, Range.between(-360, 360), 0), latitude));
        }
        return new ThermoParameters.Air(
                temperature,
                humidity.getValue(),
                humidity.getKey(),
                cloud,
                shortwave,
                longwave,
                fieldOrDefault(context, "snowfall", InputQuantity.SNOWFALL, 0, false),
                place);
    }

    /** Uses the one humidity key that is given, or else the first humidity variable found in air.file. */
    private static Map.Entry<ThermoParameters.Moisture, ScalarField> humidity(CaseContext context, Section air) {
        List<String> given = Stream.of("humidity", "specific_humidity", "dew_point")
                .filter(air::has)
                .toList();
        if (given.size() > 1) {
            throw air.problem(given.get(0), "is given as well as air." + given.get(1) + ". Keep one or the other.");
        }
        BiFunction<String, InputQuantity, Optional<ScalarField>> find =
                (key, quantity) -> given.isEmpty() || given.contains(key)
                        ? context.fields().keyOrFile(air, key, quantity)
                        : Optional.empty();
        return find.apply("specific_humidity", InputQuantity.SPECIFIC_HUMIDITY)
                .map(field -> Map.entry(ThermoParameters.Moisture.SPECIFIC, field))
                .or(() -> find.apply("dew_point", InputQuantity.DEW_POINT)
                        .map(field -> Map.entry(ThermoParameters.Moisture.DEW_POINT, field)))
                .orElseGet(() -> Map.entry(
                        ThermoParameters.Moisture.RELATIVE,
                        fieldOrDefault(context, "humidity", InputQuantity.HUMIDITY, 0.8, true)));
    }

    private static ScalarField fieldOrDefault(
            CaseContext context, String key, InputQuantity quantity, double fallback, boolean expectedInFile) {
        Section air = context.root().section("air");
        return context.fields().keyOrFile(air, key, quantity).orElseGet(() -> {
            if (expectedInFile && air.has("file")) {
                throw air.problem(
                        key,
                        "is not in air.file under a usual name. Give it as a number, or as { file = \"...\", variable = \"...\" }.");
            }
            if (quantity == InputQuantity.SNOWFALL) {
                logAbsent(air, key, "none falls");
            }
            return context.fields().scalar(air, key, quantity, fallback);
        });
    }

    private static void logAbsent(Section air, String key, String instead) {
        if (air.has("file")) {
            air.inputs().add(new InputLog.Plain(air.fullName(key), "not in air.file under a usual name; " + instead));
        }
    }
}
