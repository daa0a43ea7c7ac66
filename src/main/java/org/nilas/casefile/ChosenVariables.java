package org.nilas.casefile;

import com.google.common.collect.Sets;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.nilas.casefile.toml.Section;
import org.nilas.fault.InputException;
import org.nilas.model.Variable;

/**
 * The variables of particles.nc that output.variables names.
 *
 * @param origin where the case gives them, for messages
 * @param names empty for all
 */
public record ChosenVariables(String origin, Optional<Set<String>> names) {
    private static final String KEY = "variables";

    static ChosenVariables read(Section output) {
        if (output.isWord(KEY, "all", true)) {
            return new ChosenVariables("", Optional.empty());
        }
        if (!(output.raw(KEY).orElseThrow() instanceof List<?> given)
                || !given.stream().allMatch(String.class::isInstance)) {
            throw output.problem(KEY, "must be \"all\" or a list of names, such as [\"x\", \"y\", \"u\", \"v\"].");
        }
        Set<String> names =
                output.note(KEY, given).stream().map(String::valueOf).collect(Collectors.toCollection(TreeSet::new));
        List<String> outline = Variable.OUTLINE.stream().map(Variable::fileName).toList();
        if (!Collections.disjoint(names, outline) && names.addAll(outline)) {
            output.inputs()
                    .note("output.variables gains the rest of " + String.join(", ", outline)
                            + ", which an outline needs");
        }
        return new ChosenVariables(output.origin(KEY), Optional.of(names));
    }

    /** fields.nc always has all of its own, and the bodies are always written. */
    public boolean includes(Variable variable) {
        return variable.over() == Variable.Over.CELL
                || Variable.BODIES.contains(variable)
                || names.map(chosen -> chosen.contains(variable.fileName())).orElse(true);
    }

    /** Throws unless a model has them all. */
    public void check(Set<Variable> available) {
        Set<String> known = available.stream().map(Variable::fileName).collect(Collectors.toCollection(TreeSet::new));
        names.flatMap(chosen -> Sets.difference(chosen, known).stream().findFirst())
                .ifPresent(name -> {
                    throw new InputException("%s names \"%s\", which this run's particles do not have. %s"
                            .formatted(
                                    origin,
                                    name,
                                    known.isEmpty()
                                            ? "Remove the key."
                                            : "Choose from " + String.join(", ", known) + "."));
                });
    }
}
