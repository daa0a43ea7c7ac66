package org.nilas.units;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates whose year comes first, which no one can mistake. */
public final class Times {
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?:[T\\h]+(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?\\h*(?:UTC|GMT)?(Z|[-+]\\d\\d?(?::?\\d\\d)?)?)?");

    private Times() {}

    /** A time with no zone of its own is in the one given. Absent if the text is not such a date. */
    public static Optional<Instant> parse(String text, ZoneOffset zone) {
        Matcher date = DATE.matcher(text.strip());
        if (!date.matches()) {
            return Optional.empty();
        }
        IntUnaryOperator part = group -> date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
        try {
            double seconds = date.group(6) == null ? 0 : Double.parseDouble(date.group(6));
            ZoneOffset offset = date.group(7) != null
                    ? ZoneOffset.of(date.group(7))
                    : text.matches(".*(UTC|GMT)\\s*") ? ZoneOffset.UTC : zone;
            return Optional.of(LocalDateTime.of(
                            part.applyAsInt(1),
                            part.applyAsInt(2),
                            part.applyAsInt(3),
                            part.applyAsInt(4),
                            part.applyAsInt(5),
                            (int) seconds)
                    .plusNanos(Math.round(seconds % 1 * 1e9))
                    .toInstant(offset));
        } catch (DateTimeException exception) {
            return Optional.empty();
        }
    }
}
