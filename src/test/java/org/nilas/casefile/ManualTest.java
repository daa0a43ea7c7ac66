package org.nilas.casefile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.run.Plan;
import org.nilas.testing.Trial;

class ManualTest {
    @Test
    void theCaseReferenceListsExactlyTheKeysThatAreRead() throws IOException {
        Set<String> documented = Pattern.compile("(?m)^\\| `([\\w.]+)` \\|")
                .matcher(Files.readString(Path.of("docs/case-file.md")))
                .results()
                .map(row -> row.group(1).replaceFirst("^ocean\\.(?!geostrophic)", "wind."))
                .collect(Collectors.toSet());
        List<String> read = Keys.TABLES.entrySet().stream()
                .flatMap(table -> table.getValue().stream().map(key -> table.getKey() + key))
                .filter(key -> !Keys.TABLES.containsKey(key + ".")
                        && !key.matches("ocean\\.(?!geostrophic).*|tide\\.(?!M2)[A-Z]\\d"))
                .toList();
        assertThat(documented).containsExactlyInAnyOrderElementsOf(read);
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
