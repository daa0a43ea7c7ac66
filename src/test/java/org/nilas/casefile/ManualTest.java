package org.nilas.casefile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.casefile.toml.Keys;
import org.nilas.fault.Limit;
import org.nilas.io.input.TextFile;
import org.nilas.run.Plan;
import org.nilas.testing.Trial;
import org.nilas.units.Words;

class ManualTest {
    @Test
    void theCaseReferenceListsExactlyTheKeysThatAreRead() throws IOException {
        Set<String> documented = Pattern.compile("(?m)^\\| `([\\w.]+)` \\|")
                .matcher(Files.readString(Path.of("docs/case-file.md")))
                .results()
                .map(row -> row.group(1).replaceFirst("^ocean\\.(?!geostrophic|depth)", "wind."))
                .collect(Collectors.toSet());
        List<String> read = Keys.TABLES.entrySet().stream()
                .flatMap(table -> table.getValue().stream().map(key -> table.getKey() + key))
                .filter(key -> !Keys.TABLES.containsKey(key + ".")
                        && !key.matches("ocean\\.(?!geostrophic|depth).*|tide\\.(?!M2)[A-Z]\\d"))
                .toList();
        assertThat(documented).containsExactlyInAnyOrderElementsOf(read);
    }

    @Test
    void theManualGivesEachLimit() throws IOException {
        String page = Files.readString(Path.of("docs/input.md"));
        assertThat(Limit.values())
                .allSatisfy(
                        limit -> assertThat(page).contains("| " + Words.count(limit.most()) + " | " + limit.things()));
    }

    @Test
    void everyLinkOfTheManualLeadsToAHeading() throws IOException {
        try (Stream<Path> pages = Files.list(Path.of("docs"))) {
            for (Path page : Stream.concat(pages.filter(Files::isRegularFile), Stream.of(Path.of("README.md")))
                    .toList()) {
                Pattern.compile("\\]\\(([^):#]*)(?:#([^)]*))?\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .forEach(link -> {
                            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                            assertThat(target).as(page + ": " + link.group()).exists();
                            if (link.group(2) != null) {
                                assertThat(TextFile.read(target)
                                                .lines()
                                                .filter(line -> line.startsWith("#"))
                                                .map(line -> line.toLowerCase(Locale.ROOT)
                                                        .replaceAll("^#+ |\\(.*\\)|[^\\w -]", "")
                                                        .replace(' ', '-')))
                                        .as(page + ": " + link.group())
                                        .contains(link.group(2));
                            }
                        });
            }
        }
    }

    @Test
    void theCaseInTheReadmeIsValid(@TempDir Path folder) throws IOException {
        Matcher example = Pattern.compile("(?s)```toml\\n(.*?)```").matcher(Files.readString(Path.of("README.md")));
        assertThat(example.find()).isTrue();
        assertThat(example.group(1).lines()).hasSize(10);
        assertThat(Plan.of(CaseFile.read(new Trial(folder).save("case.toml", example.group(1)), List.of()))
                        .setup()
                        .count())
                .isPositive();
    }
}
