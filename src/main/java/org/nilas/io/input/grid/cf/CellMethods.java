package org.nilas.io.input.grid.cf;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;
import org.nilas.io.input.AreaBasis;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.input.grid.Sampling;
import org.nilas.io.input.grid.Sampling.Statistic;

/** Finds what a NetCDF variable's values stand for: from cell_methods (section 7.3 of CF), or else from its producer's habits. */
final class CellMethods {
    private static final Pattern ENTRY = Pattern.compile("((?:\\w+:\\s*)++)(\\w+)");
    private static final Pattern TIME = Pattern.compile("\\b(t|\\w*time\\w*):");

    /** The long names of CMIP's sivol, CICE's hi and hs, NEMO's sivolu, and heff in PIOMAS and MITgcm. */
    private static final String CELL_MEAN_WORDS =
            ".*(volume|cell[ -](mean|averag)|effective|(per|over) (unit )?(grid[ -])?cell).*";

    private static final String CELL_MEAN_NAMES = "(sivolu?|si?heff|heff|vice|snvolu|sihsnow|h[is](_[hdm1])?)";

    private CellMethods() {}

    /** {@code chosen} says that the case names the variable, so that an extreme or a median may be what it wants. */
    static Sampling of(
            NetcdfReader file, NetcdfReader.Entry variable, CfTime time, boolean chosen, Consumer<String> notes) {
        ENTRY.matcher(methods(variable)).results().forEach(entry -> {
            String method = entry.group(2);
            String statement = "its cell_methods say that it is a " + method + " over "
                    + entry.group(1).replace(":", "").strip();
            if (method.matches("variance|standard_deviation|range|sum_of_squares")
                    || (method.equals("sum") && entry.group(1).contains("area:"))) {
                throw new InputException(statement + ", and not the quantity itself. Name another with variable.");
            }
            if (!method.matches("point|mean|average|sum|instantaneous")) {
                if (!chosen) {
                    throw new InputException(statement + ". Name it with variable if that is what you want.");
                }
                notes.accept(statement);
            }
        });
        Statistic statistic = statistic(file, variable, time);
        return new Sampling(
                statistic, statistic == Statistic.POINT ? List.of() : time.periods(), time.issued(), over(variable));
    }

    /** Without the remarks in brackets. */
    private static String methods(NetcdfReader.Entry variable) {
        return variable.text("cell_methods")
                .orElse("")
                .replaceAll("\\([^)]*\\)", "")
                .toLowerCase(Locale.ROOT);
    }

    private static Optional<String> overTime(NetcdfReader.Entry variable) {
        return ENTRY.matcher(methods(variable))
                .results()
                .filter(entry -> TIME.matcher(entry.group(1)).find())
                .map(entry -> entry.group(2))
                .findFirst();
    }

    private static Statistic statistic(NetcdfReader file, NetcdfReader.Entry variable, CfTime time) {
        String method = overTime(variable)
                .or(() -> variable.text("GRIB_stepType"))
                .or(() -> variable.text("time_rep"))
                .orElse("");
        return switch (method) {
            case "point", "instant", "instantaneous" -> Statistic.POINT;
            case "sum", "accum" -> Statistic.SUM;
            case "avg" -> Statistic.MEAN_BEFORE;
            // Where other variables of the file are marked as means, one with no mark holds at an instant.
            case "" ->
                file.variables().stream().anyMatch(other -> overTime(other).equals(Optional.of("mean")))
                                || time.periods().isEmpty()
                        ? Statistic.POINT
                        : Statistic.MEAN;
            default -> Statistic.MEAN;
        };
    }

    private static Optional<AreaBasis> over(NetcdfReader.Entry variable) {
        String methods = methods(variable);
        String words = variable.text("long_name").orElse("").toLowerCase(Locale.ROOT);
        String name = variable.name().toLowerCase(Locale.ROOT);
        if (methods.matches(".*where (sea_?ice|ice|snow)\\b(?! over (sea|all)\\b).*")) {
            return Optional.of(AreaBasis.ICE);
        }
        if (words.matches(CELL_MEAN_WORDS) || methods.matches(".*(where|over) (sea|all_area_types)\\b.*")) {
            return Optional.of(AreaBasis.CELL);
        }
        if (words.matches(".*(floe|actual|ice[- ]covered).*") || name.matches("sithick?|sisnthick|snthic")) {
            return Optional.of(AreaBasis.ICE);
        }
        return Optional.of(AreaBasis.CELL).filter(cell -> name.matches(CELL_MEAN_NAMES));
    }
}
