package org.nilas.casefile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nilas.fault.InputException;
import org.nilas.units.Resources;

/** The example cases packed into the jar, with their small data files. */
public final class BundledCases {
    private static final String ROOT = "/cases/";

    /** Matches the hindcasts' paths to observations, which lie outside the repository and are too large to bundle. */
    private static final Pattern EXTERNAL_PATH = Pattern.compile("\"\\.\\./[^\"]*/([^\"/]+)\"");

    /** Matches the data files that a case names, and any script that generates them. */
    private static final Pattern FILE_REFERENCE = Pattern.compile("\"(data/[^\"]+)\"|cases/(\\w+\\.py)");

    /** The files that {@link #write} wrote and those left to download, relative to the folder. */
    public record Written(List<String> files, List<String> toDownload) {}

    private BundledCases() {}

    /** The first sentence of each case's opening comment, by case name. */
    public static Map<String, String> descriptions() {
        Map<String, String> descriptions = new TreeMap<>();
        for (String file : Resources.list(ROOT)) {
            if (file.endsWith(".toml")) {
                String comment = Resources.text(ROOT + file)
                        .lines()
                        .takeWhile(line -> line.startsWith("#"))
                        .map(line -> line.substring(1).strip())
                        .collect(Collectors.joining(" "));
                descriptions.put(file.replace(".toml", ""), comment.replaceFirst("(?<!et al)[.;] .*|\\.$", ""));
            }
        }
        return descriptions;
    }

    /** Copies a case and its data into a folder. Writes nothing if that would overwrite a file with different content. */
    public static Written write(String name, Path folder) {
        if (!descriptions().containsKey(name)) {
            throw new InputException("there is no bundled case \"" + name + "\". `nilas init` lists those there are.");
        }
        String text =
                EXTERNAL_PATH.matcher(Resources.text(ROOT + name + ".toml")).replaceAll("\"data/$1\"");
        Map<String, byte[]> files = new LinkedHashMap<>(
                Map.of(name + ".toml", text.replace("cases/", "./").getBytes(StandardCharsets.UTF_8)));
        List<String> missing = new ArrayList<>();
        FILE_REFERENCE
                .matcher(text)
                .results()
                .map(match -> match.group(match.group(1) == null ? 2 : 1))
                .distinct()
                .forEach(file -> Resources.bytes(ROOT + file)
                        .ifPresentOrElse(bytes -> files.put(file, bytes), () -> missing.add(file)));
        try {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path target = folder.resolve(file.getKey());
                if (Files.exists(target) && !Arrays.equals(Files.readAllBytes(target), file.getValue())) {
                    throw new InputException(target
                            + " is already there, and differs from the bundled one. Move it, or use another folder.");
                }
            }
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path target = folder.resolve(file.getKey()).toAbsolutePath();
                Files.createDirectories(target.getParent());
                Files.write(target, file.getValue());
                if (file.getKey().endsWith(".py") && !target.toFile().setExecutable(true)) {
                    throw new IOException("its script cannot be made executable");
                }
            }
        } catch (IOException exception) {
            throw new InputException(
                    folder.toAbsolutePath() + " cannot be written to (" + exception + "). Use another folder.",
                    exception);
        }
        return new Written(List.copyOf(files.keySet()), missing);
    }
}
