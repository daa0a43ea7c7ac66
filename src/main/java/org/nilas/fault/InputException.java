package org.nilas.fault;

import java.util.function.Supplier;

/** Bad input. The message names the file, the place in it, the cause and the remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Runs {@code work}, and prefixes {@code place} to the message of any {@code InputException} that it throws. */
    public static <T> T at(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException exception) {
            throw new InputException(place + ": " + exception.getMessage(), exception);
        }
    }
}
