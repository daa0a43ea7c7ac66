package org.nilas.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code nilas completion}. */
@Command(
        name = "completion",
        description = "Prints the completion script for bash and zsh. Use it with: source <(nilas completion)")
final class CompletionCommand extends Subcommand {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash("nilas", Main.commandLine()));
        out().flush();
        return Main.DONE;
    }
}
