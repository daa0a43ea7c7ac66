package org.nilas.cli;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.nilas.casefile.BundledCases;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas init}. */
@Command(
        name = "init",
        description = "Writes a bundled case and its data into the current folder, or lists those there are.")
final class InitCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "The case. Without it, they are listed.")
    private @Nullable String name;

    @Option(names = "--into", paramLabel = "DIR", description = "Another folder, which is made if need be.")
    private Path folder = Path.of("");

    @Override
    public Integer call() {
        if (name == null) {
            BundledCases.descriptions()
                    .forEach((each, description) -> out().printf(Locale.ROOT, "%-18s %s%n", each, description));
            return Main.DONE;
        }
        BundledCases.Written written = BundledCases.write(name.replaceFirst("\\.toml$", ""), folder);
        row("Written", String.join(", ", written.files()));
        if (!written.toDownload().isEmpty()) {
            row("Needs", String.join(", ", written.toDownload()) + "; the top of the case says where from");
        }
        row("Next", "nilas run " + folder.resolve(written.files().get(0)));
        return Main.DONE;
    }

    /** The case names, for shell completion. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return BundledCases.descriptions().keySet().iterator();
        }
    }
}
