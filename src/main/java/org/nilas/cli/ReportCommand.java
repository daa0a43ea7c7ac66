package org.nilas.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.nilas.io.output.FolderLock;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.ParaviewExport;
import org.nilas.report.Reporter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code nilas report}. */
@Command(
        name = "report",
        description = "Draws a run's report.html again, and writes its frames as pictures or for ParaView.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The output folder of a run.")
    private Path path = Path.of("");

    @Option(
            names = "--frames",
            split = ",",
            paramLabel = "FIELD",
            description = "Also writes each frame of a field, such as speed, as a PNG file.")
    private List<String> frames = new ArrayList<>();

    @Option(
            names = "--paraview",
            description = "Also writes the floes as polygons over time, or the particles as points.")
    private boolean paraview;

    @Override
    public Integer call() {
        OutputFolder folder = new OutputFolder(path);
        folder.checkHoldsFrames();
        try (FolderLock lock = FolderLock.on(folder, note -> row("Note", note))) {
            write(lock.folder());
        }
        return Main.DONE;
    }

    private void write(OutputFolder folder) {
        Reporter reporter = new Reporter(folder, Reporter.domainOf(folder, note -> row("Note", note)));
        if (!frames.isEmpty()) {
            row("Frames", reporter.writeFrames(frames).toString());
        }
        if (paraview) {
            row("ParaView", ParaviewExport.write(folder).toString());
        }
        reporter.write();
        row("Report", folder.reportFile().toString());
    }
}
