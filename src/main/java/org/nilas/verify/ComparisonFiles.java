package org.nilas.verify;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.nilas.fault.RunException;
import org.nilas.io.output.OutputFolder;
import org.nilas.run.Simulation;

/** Writes comparisons as compare.json, and as compare.xml in JUnit's format for CI servers. */
public final class ComparisonFiles {
    private record Verdict(String group, String name, Optional<String> failure) {}

    private ComparisonFiles() {}

    /** {@code subject} says what was compared with what. */
    public static void write(Path folder, String subject, List<Comparison> comparisons) {
        Map<String, Object> json = new LinkedHashMap<>();
        Optional<String> failure = firstFailure(comparisons);
        json.put("format", OutputFolder.FORMAT);
        json.put("version", Simulation.version());
        json.put("subject", subject);
        json.put("passed", failure.isEmpty());
        failure.ifPresent(words -> json.put("failure", words));
        json.put("cases", comparisons);
        try {
            Files.createDirectories(folder);
            new ObjectMapper()
                    .writerWithDefaultPrettyPrinter()
                    .writeValue(folder.resolve("compare.json").toFile(), json);
            Files.writeString(folder.resolve("compare.xml"), junit(subject, comparisons));
        } catch (IOException | XMLStreamException exception) {
            throw new RunException(
                    "writing to " + folder + " failed: " + exception + ". Choose another folder with --out.",
                    exception);
        }
    }

    public static Optional<String> firstFailure(List<Comparison> comparisons) {
        return comparisons.stream()
                .flatMap(comparison -> comparison.failure().stream())
                .findFirst();
    }

    private static Stream<Verdict> verdicts(Comparison comparison) {
        return Stream.concat(
                comparison.worstByField().stream()
                        .map(check -> new Verdict(
                                comparison.name() + "." + check.kernel(),
                                check.field(),
                                Optional.of(Comparison.words(check)).filter(words -> !check.passed()))),
                comparison.budgets().stream()
                        .map(budget -> new Verdict(
                                comparison.name() + ".budgets",
                                budget.quantity(),
                                Optional.of(Comparison.words(budget)).filter(words -> !budget.passed()))));
    }

    private static String junit(String subject, List<Comparison> comparisons) throws XMLStreamException {
        List<Verdict> verdicts =
                comparisons.stream().flatMap(ComparisonFiles::verdicts).toList();
        StringWriter text = new StringWriter();
        XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", subject);
        xml.writeAttribute("tests", Integer.toString(verdicts.size()));
        xml.writeAttribute(
                "failures",
                Long.toString(verdicts.stream()
                        .filter(verdict -> verdict.failure().isPresent())
                        .count()));
        for (Verdict verdict : verdicts) {
            xml.writeCharacters("\n");
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", verdict.group());
            xml.writeAttribute("name", verdict.name());
            if (verdict.failure().isPresent()) {
                xml.writeEmptyElement("failure");
                xml.writeAttribute("message", verdict.failure().get());
            }
            xml.writeEndElement();
        }
        xml.writeEndDocument();
        xml.close();
        return text + "\n";
    }
}
