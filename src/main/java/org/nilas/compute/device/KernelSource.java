package org.nilas.compute.device;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nilas.units.Resources;

/** A file under kernels/, with its includes resolved and its constants defined. */
public final class KernelSource {
    private static final Pattern INCLUDE = Pattern.compile("#include \"(.+)\"");
    private static final Pattern KERNEL =
            Pattern.compile("^(?:LARGE_ITEMS )?KERNEL (\\w+)\\(([^)]*)\\)", Pattern.MULTILINE);
    private static final Pattern GROUP = Pattern.compile("#define (\\w+_PARAMETERS)(.*)");
    private static final Pattern PARAMETER = Pattern.compile("(const\\s+)?(\\w+)\\b\\s*(\\*)?\\s*(\\w+)\\s*(?:,|$)");

    private final String body;
    private final Constants constants;

    /** A kernel's parameter. An array of {@code word} or of structs has no element type, and accepts any buffer. */
    public record Parameter(String name, Optional<Element> element, boolean array, boolean readOnly) {
        boolean accepts(Element given) {
            return element.map(own -> own == given).orElse(true);
        }
    }

    private KernelSource(String body, Constants constants) {
        this.body = body;
        this.constants = constants;
    }

    public static KernelSource load(String file, Constants constants) {
        return new KernelSource(expand(file, new HashSet<>()), constants);
    }

    /** The same source with its text changed, for testing that a wrong kernel is noticed. */
    KernelSource edited(UnaryOperator<String> edit) {
        return new KernelSource(edit.apply(body), constants);
    }

    /** The complete source for a compiler: prelude, constants and body. */
    public String text(Dialect dialect, Precision precision, int lanes) {
        return new Constants()
                        .flag("MIXED_PRECISION", precision == Precision.MIXED)
                        .integer("LANES", lanes)
                        .text()
                + expand(dialect.prelude(), new HashSet<>())
                + constants.text()
                + body;
    }

    /** The parameters of each kernel, in order. A macro whose name ends in _PARAMETERS stands for a group of them. */
    public Map<String, List<Parameter>> kernels() {
        Map<String, List<Parameter>> kernels = new LinkedHashMap<>();
        String code = body.replaceAll("//.*", "").replace("\\\n", " ");
        // The last first, since a group may name an earlier one.
        for (MatchResult group : Lists.reverse(GROUP.matcher(code).results().toList())) {
            code = code.replace(group.group(1), group.group(2));
        }
        KERNEL.matcher(code)
                .results()
                .forEach(kernel -> kernels.put(
                        kernel.group(1),
                        PARAMETER
                                .matcher(kernel.group(2))
                                .results()
                                .map(KernelSource::parameter)
                                .toList()));
        return kernels;
    }

    private static Parameter parameter(MatchResult match) {
        // An array of two-component vectors, such as real2, is bound to a buffer of their components.
        String scalarType = match.group(2).replaceFirst("2$", "");
        Optional<Element> element = Arrays.stream(Element.values())
                .filter(type -> type.name().equalsIgnoreCase(scalarType))
                .findFirst();
        return new Parameter(match.group(4), element, match.group(3) != null, match.group(1) != null);
    }

    /** Each file is included once, and #line directives keep the compiler's messages pointing at it. */
    private static String expand(String file, Set<String> included) {
        if (!included.add(file)) {
            return "";
        }
        StringBuilder text = new StringBuilder("#line 1 \"" + file + "\"\n");
        int number = 1;
        for (String line : Resources.text("/kernels/" + file).lines().toList()) {
            number++;
            Matcher include = INCLUDE.matcher(line);
            text.append(
                    include.matches()
                            ? expand(include.group(1), included) + "#line " + number + " \"" + file + "\""
                            : line);
            text.append('\n');
        }
        return text.toString();
    }
}
