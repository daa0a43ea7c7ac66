package org.nilas.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.nilas.fault.InputException;
import org.nilas.units.Words;

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFile {
    private static final long MOST_BYTES = 1L << 30;

    private TextFile() {}

    /** Stops with a message unless the path is a readable file. */
    public static Path existing(Path path) {
        if (!Files.isRegularFile(path)) {
            throw new InputException(path
                    + (Files.isDirectory(path) ? " is a folder. Name a file." : " does not exist. Check the path."));
        }
        if (!Files.isReadable(path)) {
            throw new InputException(path + " may not be read. Check its permissions.");
        }
        return path;
    }

    /** The text, with every kind of line ending turned into a line feed. */
    public static String read(Path path) {
        byte[] bytes;
        try {
            if (Files.size(existing(path)) > MOST_BYTES) {
                throw new InputException(path + " is larger than " + Words.bytes(MOST_BYTES) + ". Cut it down.");
            }
            bytes = Files.readAllBytes(path);
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
        Charset charset = charsetOf(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true);
        text.flip();
        if (result.isError()) {
            long line = 1 + text.chars().filter(character -> character == '\n').count();
            throw new InputException(
                    "%s:%d: this line is not %s text. Save the file as UTF-8.".formatted(path, line, charset));
        }
        return text.toString()
                .replaceFirst("^\uFEFF+", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** Without a mark, UTF-16 still shows by the zero byte of its first character. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF))) {
            return StandardCharsets.UTF_16BE;
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE))) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
