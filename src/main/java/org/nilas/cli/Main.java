package org.nilas.cli;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import hdf.hdf5lib.exceptions.HDF5Exception;
import java.util.Locale;
import org.nilas.fault.BackendException;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.run.Simulation;
import org.nilas.units.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The program's entry, and the one place where failures become messages and exit codes. */
@Command(
        name = "nilas",
        description = "A GPU particle engine for sea ice.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            RunCommand.class,
            EnsembleCommand.class,
            CheckCommand.class,
            DevicesCommand.class,
            CompareCommand.class,
            ScoreCommand.class,
            BenchCommand.class,
            CheckNodeCommand.class,
            ReportCommand.class,
            InitCommand.class,
            CompletionCommand.class
        },
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:Done",
            "1:The run or comparison failed",
            "2:Bad usage or input",
            "3:The back end is not available"
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int NO_BACKEND = 3;

    /** Whether a write through the HDF5 library has failed. */
    private boolean hdf5Failed;

    private Main() {}

    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");
        Locale.setDefault(Locale.ROOT);
        CommandLine line = commandLine();
        int exitCode = FAILED;
        try {
            exitCode = line.execute(arguments);
        } finally {
            for (CommandLine subcommand : line.getSubcommands().values()) {
                if (subcommand.getCommand() instanceof ParallelCommand parallel) {
                    parallel.leaveJob(exitCode);
                }
            }
        }
        if (line.<Main>getCommand().hdf5Failed) {
            // The library's exit handler can crash on a file that a full disk kept from closing, so no handler is run.
            NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                    .getFunction("_exit")
                    .invokeVoid(new Object[] {exitCode});
        }
        System.exit(exitCode);
    }

    static CommandLine commandLine() {
        Main main = new Main();
        return new CommandLine(main)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((exception, arguments) -> {
                    CommandLine command = exception.getCommandLine();
                    return printError(
                            command,
                            exception.getMessage() + ". See `"
                                    + command.getCommandSpec().qualifiedName() + " --help`.",
                            BAD_INPUT);
                })
                .setExecutionExceptionHandler((exception, command, parsed) -> main.handleException(exception, command));
    }

    private static int execute(CommandLine.ParseResult parsed) {
        try {
            return new CommandLine.RunLast().execute(parsed);
        } catch (OutOfMemoryError error) {
            String limit = Words.bytes((double) Runtime.getRuntime().maxMemory());
            return printError(
                    parsed.commandSpec().commandLine(),
                    "Java ran out of its " + limit
                            + " of memory. Use a coarser domain.resolution or output.resolution, "
                            + "or raise the limit: NILAS_JAVA_OPTIONS=-Xmx64g.",
                    FAILED);
        } catch (ExceptionInInitializerError error) {
            // A class that loads a bundled library has found the temporary folder unusable.
            if (error.getCause() instanceof RunException cause) {
                return printError(parsed.commandSpec().commandLine(), String.valueOf(cause.getMessage()), FAILED);
            }
            throw error;
        } catch (UnsatisfiedLinkError error) {
            return printError(
                    parsed.commandSpec().commandLine(),
                    "a bundled library could not be unpacked and loaded: " + error.getMessage()
                            + ". Free some space in the temporary folder, or set TMPDIR to another.",
                    FAILED);
        }
    }

    /** Anything but the three expected failures is a bug, and keeps its stack trace. */
    private int handleException(Exception exception, CommandLine command) throws Exception {
        String message = String.valueOf(exception.getMessage());
        if (exception instanceof InputException) {
            return printError(command, message, BAD_INPUT);
        }
        if (exception instanceof RunException) {
            hdf5Failed = exception.getCause() instanceof HDF5Exception;
            return printError(command, message, FAILED);
        }
        if (exception instanceof BackendException) {
            return printError(command, message, NO_BACKEND);
        }
        throw exception;
    }

    private static int printError(CommandLine command, String message, int exitCode) {
        command.getOut().flush();
        command.getErr().println("nilas: " + Words.plain(message));
        command.getErr().flush();
        return exitCode;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Nilas " + Simulation.version()};
        }
    }
}
