package org.nilas.io.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or GBK or Windows-1252. */
public final class TextFile {
    private static final Charset CHINESE = Charset.forName("GB18030");
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** A run of non-ASCII bytes. They come in pairs in GBK, but mostly alone in Windows-1252. */
    private static final Pattern NON_ASCII_RUN = Pattern.compile("[\\x80-\\xff]++");

    /** A file's text, with a note if a legacy encoding was assumed. */
    public record Decoded(String text, Optional<String> note) {}

    private TextFile() {}

    /** Returns the path, or throws if it is not a readable file. */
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

    public static String read(Path path) {
        return decode(path, Limit.FILE_BYTES).text();
    }

    /** Reads a whole file, after checking its size against a limit. */
    public static byte[] bytes(Path path, Limit limit) {
        try {
            limit.check(path + " has", (double) Files.size(existing(path)));
            return Files.readAllBytes(path);
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
    }

    /** Detects the encoding and decodes a file. Every line ending becomes a line feed. */
    public static Decoded decode(Path path, Limit limit) {
        byte[] bytes = bytes(path, limit);
        Charset detected = charsetOf(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean decoded = decodes(detected, bytes, text);
        Optional<String> note = Optional.empty();
        // A file with valid UTF-8 before the error is damaged, not legacy; but GBK may pass for two-byte UTF-8.
        if (!decoded
                && detected.equals(StandardCharsets.UTF_8)
                && text.chars().allMatch(character -> character < 0x800)) {
            boolean chinese = looksChinese(bytes);
            decoded = decodes(chinese ? CHINESE : WESTERN, bytes, text);
            note = Optional.of(path.getFileName() + " is not UTF-8, and is read as "
                    + (chinese ? "GBK" : "Windows-1252") + "; if names come out wrong, save it as UTF-8");
        }
        if (!decoded) {
            long line = 1 + text.chars().filter(character -> character == '\n').count();
            throw new InputException(
                    "%s:%d: this line is not %s text. Save the file as UTF-8.".formatted(path, line, detected));
        }
        return new Decoded(
                text.toString()
                        .replaceFirst("^\uFEFF+", "")
                        .replace("\r\n", "\n")
                        .replace('\r', '\n'),
                note);
    }

    /** Leaves in the buffer as much as could be decoded. */
    private static boolean decodes(Charset charset, byte[] bytes, CharBuffer text) {
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text.clear(), true);
        text.flip();
        return !result.isError();
    }

    private static boolean looksChinese(byte[] bytes) {
        return NON_ASCII_RUN
                                .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                                .results()
                                .mapToInt(run -> run.end() - run.start() > 1 ? 1 : -1)
                                .sum()
                        > 0
                && decodes(CHINESE, bytes, CharBuffer.allocate(bytes.length));
    }

    /** Without a byte-order mark, UTF-16 is recognised by the zero byte in its first character. */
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
