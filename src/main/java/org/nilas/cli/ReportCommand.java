package org.nilas.cli;

import java.nio.file.Path;
import java.util.List;
import org.nilas.casefile.CaseFile;
import org.nilas.output.OutputFolder;
import org.nilas.run.Reporter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code nilas report}. */
@Command(name = "report", description = "Draws a run's report.html again, from the frames that it has written.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The output folder of a run.")
    private Path path = Path.of("");

    @Override
    public Integer call() {
        OutputFolder folder = new OutputFolder(path);
        Reporter.write(folder, CaseFile.read(folder.caseFile(), List.of()));
        row("Report", folder.reportFile().toString());
        return Main.DONE;
    }
}
