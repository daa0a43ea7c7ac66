package org.nilas.io.input;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;

/** Finds the files that a path names, where it may have the wildcards of a shell: * ? [a-z] {one,two}. */
public final class FilePattern {
    private FilePattern() {}

    /** In order of their names. A file or folder whose own name has such a sign is taken as it is. */
    public static List<Path> expand(Path pattern) {
        if (Files.exists(pattern) || !isWild(pattern.toString())) {
            return List.of(TextFile.existing(pattern));
        }
        List<Path> found = matches(pattern.toAbsolutePath())
                .filter(Files::isRegularFile)
                .sorted()
                .toList();
        if (found.isEmpty()) {
            throw new InputException(pattern + " matches no file. Check the path.");
        }
        Limit.FILES.check(pattern + " matches", found.size());
        return found;
    }

    /** The same path from the root, with its links followed as far as it exists. */
    public static Path anchored(Path pattern) throws IOException {
        Path parent = pattern.toAbsolutePath().getParent();
        return Files.exists(pattern) || parent == null
                ? pattern.toRealPath()
                : anchored(parent).resolve(pattern.getFileName());
    }

    private static boolean isWild(String text) {
        return text.matches("(?s).*[*?\\[{].*");
    }

    private static Stream<Path> matches(Path pattern) {
        Path parent = pattern.getParent();
        if (Files.exists(pattern) || parent == null) {
            return Stream.of(pattern);
        }
        String name = String.valueOf(pattern.getFileName());
        return matches(parent)
                .filter(Files::isDirectory)
                .flatMap(folder -> isWild(name) ? list(folder, name) : Stream.of(folder.resolve(name)));
    }

    /** Hidden files are passed over, as a shell would. */
    private static Stream<Path> list(Path folder, String glob) {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
            stream.forEach(entries::add);
        } catch (IOException | DirectoryIteratorException | PatternSyntaxException exception) {
            throw new InputException(
                    folder + " cannot be searched for " + glob
                            + ". Check the pattern's brackets, and the folder's permissions.",
                    exception);
        }
        return entries.stream()
                .filter(entry -> !String.valueOf(entry.getFileName()).startsWith("."));
    }
}
