package org.nilas.compute.device;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JVM's signal handlers. MPI libraries and drivers built on LLVM replace them, but the JVM needs
 * SIGSEGV and SIGFPE for its own null and division checks, and SIGINT for Ctrl-C.
 */
public final class SignalHandlers {
    private static final int STANDARD_SIGNALS = 32;

    /** Larger than {@code struct sigaction} on any platform. */
    private static final int ACTION_BYTES = 256;

    private SignalHandlers() {}

    /** Runs the work, and then puts back every handler as it was before. */
    public static synchronized <T> T preserving(Supplier<T> work) {
        if (Platform.isWindows()) {
            return work.get();
        }
        Function sigaction = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("sigaction");
        byte[][] saved = new byte[STANDARD_SIGNALS][ACTION_BYTES];
        for (int signal = 1; signal < STANDARD_SIGNALS; signal++) {
            sigaction.invokeInt(new @Nullable Object[] {signal, null, saved[signal]});
        }
        try {
            return work.get();
        } finally {
            // The call fails for SIGKILL and SIGSTOP, which does no harm.
            for (int signal = 1; signal < STANDARD_SIGNALS; signal++) {
                sigaction.invokeInt(new @Nullable Object[] {signal, saved[signal], null});
            }
        }
    }
}
