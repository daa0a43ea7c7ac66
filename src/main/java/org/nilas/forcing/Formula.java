package org.nilas.forcing;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.forcing.interpolation.SliceTimes;
import org.scijava.parsington.ExpressionParser;
import org.scijava.parsington.Group;
import org.scijava.parsington.Operator;
import org.scijava.parsington.Operators;
import org.scijava.parsington.SyntaxTree;
import org.scijava.parsington.Variable;

/** An arithmetic expression in x, y, t, lon and lat, compiled to a tree of only the operations listed here. */
public final class Formula {
    private static final Pattern ILLEGAL_CHARACTER = Pattern.compile("[^\\w\\s.,+\\-*/^%()<>=!&|]");

    /** The parser would read these as Java does: 010 as octal, and 2d or 3f as plain numbers. */
    private static final Pattern JAVA_LITERAL =
            Pattern.compile("(?<![\\w.])(?<![\\d.][eE][-+])(0\\d|(?>[\\d.]+(?:[eE][-+]?\\d+)?)[a-zA-Z_])\\w*");

    private static final Map<String, DoubleUnaryOperator> UNARY = Map.ofEntries(
            Map.entry("-", value -> -value),
            Map.entry("+", value -> value),
            Map.entry("sin", Math::sin),
            Map.entry("cos", Math::cos),
            Map.entry("tan", Math::tan),
            Map.entry("asin", Math::asin),
            Map.entry("acos", Math::acos),
            Map.entry("atan", Math::atan),
            Map.entry("sinh", Math::sinh),
            Map.entry("cosh", Math::cosh),
            Map.entry("tanh", Math::tanh),
            Map.entry("exp", Math::exp),
            Map.entry("log", Math::log),
            Map.entry("log10", Math::log10),
            Map.entry("sqrt", Math::sqrt),
            Map.entry("abs", Math::abs),
            Map.entry("sign", Math::signum),
            Map.entry("floor", Math::floor),
            Map.entry("ceil", Math::ceil),
            Map.entry("radians", Math::toRadians));

    private static final Map<String, DoubleBinaryOperator> BINARY = Map.ofEntries(
            Map.entry("+", (left, right) -> left + right),
            Map.entry("-", (left, right) -> left - right),
            Map.entry("*", (left, right) -> left * right),
            Map.entry("/", (left, right) -> left / right),
            Map.entry("%", (left, right) -> left - right * Math.floor(left / right)),
            Map.entry("^", Math::pow),
            Map.entry("<", (left, right) -> left < right ? 1 : 0),
            Map.entry(">", (left, right) -> left > right ? 1 : 0),
            Map.entry("<=", (left, right) -> left <= right ? 1 : 0),
            Map.entry(">=", (left, right) -> left >= right ? 1 : 0),
            Map.entry("&&", (left, right) -> left != 0 && right != 0 ? 1 : 0),
            Map.entry("||", (left, right) -> left != 0 || right != 0 ? 1 : 0),
            Map.entry("pow", Math::pow),
            Map.entry("min", Math::min),
            Map.entry("max", Math::max),
            Map.entry("hypot", (left, right) -> Math.sqrt(left * left + right * right)),
            Map.entry("atan2", Math::atan2));

    private static final ExpressionParser PARSER = new ExpressionParser(Operators.standardList().stream()
            .filter(operator -> operator.equals(Operators.PARENS) || BINARY.containsKey(operator.getToken()))
            .toList());

    /** What a formula can depend on. */
    enum Input {
        POINT,
        PLACE,
        TIME
    }

    /** The last operation of a formula. */
    sealed interface Node {}

    /** A number, or one of the inputs. */
    non-sealed interface Leaf extends Node {
        double at(Domain.Site site, double time);
    }

    record Unary(DoubleUnaryOperator operator, Formula operand) implements Node {}

    record Binary(DoubleBinaryOperator operator, Formula left, Formula right) implements Node {}

    final Node node;
    private final Set<Input> inputs = EnumSet.noneOf(Input.class);
    private final int operations;
    private final int depth;

    private Formula(Node node, List<Formula> operands, Input... own) {
        this.node = node;
        inputs.addAll(List.of(own));
        operands.forEach(operand -> inputs.addAll(operand.inputs));
        operations =
                1 + operands.stream().mapToInt(operand -> operand.operations).sum();
        depth = operands.stream().mapToInt(operand -> operand.depth + 1).max().orElse(0);
        Limit.FORMULA_OPERATIONS.check("this makes", operations);
        Limit.FORMULA_DEPTH.check("this makes", depth);
    }

    private static Formula leaf(Leaf leaf, Input... inputs) {
        return new Formula(leaf, List.of(), inputs);
    }

    public static Formula constant(double value) {
        return leaf((site, time) -> value);
    }

    /** A spatially uniform time series, interpolated linearly. */
    public static Formula series(SliceTimes times, double[] values) {
        return leaf(
                (site, time) -> {
                    int before = times.before(time);
                    return values[before]
                            + (values[times.after(before)] - values[before])
                                    * Math.max(0, Math.min(1, times.fraction(time)));
                },
                Input.TIME);
    }

    /** The names that every formula may use; lon and lat only where there is a map. */
    public static Map<String, Formula> builtIn(boolean georeferenced) {
        Map<String, Formula> names = new LinkedHashMap<>();
        names.put("x", leaf((site, time) -> site.point().x(), Input.POINT));
        names.put("y", leaf((site, time) -> site.point().y(), Input.POINT));
        names.put("t", leaf((site, time) -> time, Input.TIME));
        if (georeferenced) {
            names.put("lon", leaf((site, time) -> site.place().longitude(), Input.PLACE));
            names.put("lat", leaf((site, time) -> site.place().latitude(), Input.PLACE));
        }
        names.put("pi", constant(Math.PI));
        return names;
    }

    public static Formula parse(String text, Map<String, Formula> names) {
        Limit.FORMULA_CHARACTERS.check("it has", text.length());
        for (Pattern pattern : List.of(ILLEGAL_CHARACTER, JAVA_LITERAL)) {
            Matcher matcher = pattern.matcher(text);
            if (matcher.find()) {
                throw new InputException("\"" + matcher.group()
                        + "\" has no meaning in a formula. Use plain SI numbers, names and + - * / ^.");
            }
        }
        SyntaxTree tree;
        try {
            var postfix = PARSER.parsePostfix(text.replace("**", "^").replaceAll("(?<![\\w.])\\.(?=\\d)", "0."));
            tree = new SyntaxTree(postfix);
            if (!postfix.isEmpty()) {
                throw new IllegalArgumentException("it has more than one value; decimals take a point");
            }
        } catch (IllegalArgumentException | NoSuchElementException exception) {
            String cause = Objects.requireNonNullElse(exception.getMessage(), "it ends too soon");
            throw new InputException(
                    "\"" + text + "\" is not a formula: " + cause + ". Check its operators and brackets.", exception);
        }
        return compile(tree, names);
    }

    /** The value at {@code time} seconds after the start. */
    public double at(Domain.Site site, double time) {
        if (node instanceof Binary binary) {
            return binary.operator()
                    .applyAsDouble(binary.left().at(site, time), binary.right().at(site, time));
        }
        return node instanceof Unary unary
                ? unary.operator().applyAsDouble(unary.operand().at(site, time))
                : ((Leaf) node).at(site, time);
    }

    /** Whether it is independent of t. */
    public boolean isSteady() {
        return !dependsOn(Input.TIME);
    }

    boolean dependsOn(Input input) {
        return inputs.contains(input);
    }

    private static Formula compile(SyntaxTree tree, Map<String, Formula> names) {
        Object token = tree.token();
        if (token instanceof Number number) {
            return constant(number.doubleValue());
        }
        if (token instanceof Variable variable) {
            return named(variable.getToken(), names);
        }
        if (token instanceof org.scijava.parsington.Function) {
            return apply(String.valueOf(tree.child(0).token()), tree.child(1), names);
        }
        if (token instanceof Group && tree.count() == 1) {
            return compile(tree.child(0), names);
        }
        if (token instanceof Operator operator && !(token instanceof Group)) {
            return apply(operator.getToken(), tree, names);
        }
        throw new InputException("brackets must hold one value. Write decimals with a point.");
    }

    private static Formula named(String name, Map<String, Formula> names) {
        Formula formula = names.get(name);
        if (formula == null) {
            boolean needsMap = name.equals("lon") || name.equals("lat");
            throw new InputException(
                    needsMap
                            ? "a flat plane has no " + name + ". Set domain.crs, or use x and y."
                            : "\"" + name + "\" is not defined. Use " + String.join(", ", names.keySet())
                                    + ", or add it under [define].");
        }
        return formula;
    }

    private static Formula apply(String name, SyntaxTree operands, Map<String, Formula> names) {
        DoubleUnaryOperator unary = UNARY.get(name);
        if (unary != null && operands.count() == 1) {
            Formula only = compile(operands.child(0), names);
            return new Formula(new Unary(unary, only), List.of(only));
        }
        DoubleBinaryOperator binary = BINARY.get(name);
        if (binary != null && operands.count() == 2) {
            Formula left = compile(operands.child(0), names);
            Formula right = compile(operands.child(1), names);
            return new Formula(new Binary(binary, left, right), List.of(left, right));
        }
        throw new InputException("there is no function %s of %d value(s). Of one there are %s; of two, %s."
                .formatted(name, operands.count(), functions(UNARY.keySet()), functions(BINARY.keySet())));
    }

    private static String functions(Set<String> names) {
        return names.stream()
                .filter(name -> Character.isLetter(name.charAt(0)))
                .sorted()
                .collect(Collectors.joining(", "));
    }
}
