package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.nilas.testing.Processes;

/** One command, run in this JVM. An argument may be an array of several. */
public record Invocation(int exitCode, String out, String err) {
    public static Invocation of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Processes.words(arguments).toArray(String[]::new));
        return new Invocation(exitCode, out.toString(), err.toString());
    }

    /** Checks that it succeeded, and returns what it printed. */
    public String done() {
        assertThat(err).isEmpty();
        assertThat(exitCode).isZero();
        return out;
    }

    /** Checks that it ended with one line that holds all the fragments. */
    public void refused(int expectedCode, String... fragments) {
        assertThat(err).hasLineCount(1).startsWith("nilas: ").contains(fragments);
        assertThat(exitCode).isEqualTo(expectedCode);
    }
}
