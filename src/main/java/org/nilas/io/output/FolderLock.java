package org.nilas.io.output;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.units.Words;

/**
 * The sole right to write to an output folder. It is the operating system's lock on a file there, and so ends with its process. The file
 * also names that process, which is all there is to go by on a file system without locks.
 */
public final class FolderLock implements AutoCloseable {
    static final String FILE = ".lock";

    /** Written into a lock file once it is deleted, for a process that had already opened it. */
    private static final String DELETED = "deleted";

    /** Closing any channel to a file drops the whole process's lock on it, so one that is held here is never opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final OutputFolder folder;
    private final Path file;
    private final FileChannel channel;

    /** The folders that were made for the lock, innermost first. */
    private final List<Path> created;

    /** Takes the operating system's lock; false if another process has it. Throws if the file system has no locks. */
    interface Locking {
        boolean tryLock(FileChannel channel) throws IOException;
    }

    /** The process that took a lock, and when. */
    private record Owner(long pid, String host, Instant since) {
        private static final Pattern TEXT = Pattern.compile("(\\d{1,18}) (\\S+) (\\d{1,12})\n");

        static Owner current() {
            return new Owner(ProcessHandle.current().pid(), hostName(), Instant.now());
        }

        static Optional<Owner> parse(String text) {
            Matcher parts = TEXT.matcher(text);
            return parts.matches()
                    ? Optional.of(new Owner(
                            Long.parseLong(parts.group(1)),
                            parts.group(2),
                            Instant.ofEpochSecond(Long.parseLong(parts.group(3)))))
                    : Optional.empty();
        }

        String text() {
            return pid + " " + host + " " + since.getEpochSecond() + "\n";
        }

        /** A process that began later has only reused the id, and one with no command line is dead but not yet reaped. */
        boolean isRunningHere() {
            return host.equals(hostName())
                    && pid != ProcessHandle.current().pid()
                    && ProcessHandle.of(pid)
                            .map(ProcessHandle::info)
                            .filter(process -> process.commandLine().isPresent())
                            .flatMap(ProcessHandle.Info::startInstant)
                            .filter(began -> began.isBefore(since.plusSeconds(2)))
                            .isPresent();
        }

        String describe() {
            return "process " + pid + " on " + host + ", since " + Words.instant(since) + " UTC";
        }
    }

    /** Another command is writing to the folder. */
    private static final class BusyException extends Exception {
        private static final long serialVersionUID = 1;

        BusyException(Optional<Owner> owner) {
            super(owner.map(known -> " (" + known.describe() + ")").orElse(""));
        }
    }

    private FolderLock(OutputFolder folder, Path file, FileChannel channel, List<Path> created) {
        this.folder = folder;
        this.file = file;
        this.channel = channel;
        this.created = created;
    }

    /** Locks a folder, making it if need be. Throws if another command is writing to it. */
    public static FolderLock on(OutputFolder folder, Consumer<String> notes) {
        return on(folder, notes, FolderLock::systemLock);
    }

    static FolderLock on(OutputFolder folder, Consumer<String> notes, Locking locking) {
        try {
            return acquire(folder, notes, locking);
        } catch (BusyException busy) {
            throw new InputException(
                    folder.path() + " is in use: another nilas command is writing to it" + busy.getMessage()
                            + ". Wait until it ends, stop it, or choose another folder.",
                    busy);
        }
    }

    /** The same, but waits its turn. */
    public static FolderLock awaiting(OutputFolder folder, Consumer<String> notes) {
        for (boolean first = true; true; first = false) {
            try {
                return acquire(folder, notes, FolderLock::systemLock);
            } catch (BusyException busy) {
                if (first) {
                    notes.accept("waiting for another nilas command that is writing to " + folder.path()
                            + busy.getMessage());
                }
                Uninterruptibles.sleepUninterruptibly(1, TimeUnit.SECONDS);
            }
        }
    }

    /** Locks a new folder under out/. Commands that start together each get their own. */
    public static FolderLock onUnused(String name, Consumer<String> notes) {
        while (true) {
            try {
                return acquire(OutputFolder.unused(name), notes, FolderLock::systemLock);
            } catch (BusyException busy) {
                // That folder now exists, so the next try takes another.
            }
        }
    }

    /** This machine's name. It asks the kernel, because the Java library would wait for a name server. */
    public static String hostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException exception) {
            return "localhost";
        }
    }

    private static boolean systemLock(FileChannel channel) throws IOException {
        return channel.tryLock() != null;
    }

    private static FolderLock acquire(OutputFolder folder, Consumer<String> notes, Locking locking)
            throws BusyException {
        List<Path> created = Stream.iterate(folder.path().toAbsolutePath(), Objects::nonNull, Path::getParent)
                .takeWhile(Files::notExists)
                .toList();
        try {
            if (!Files.isDirectory(folder.path())) {
                Files.createDirectories(folder.path());
            }
            Path file = folder.path().toRealPath().resolve(FILE);
            if (!HELD.add(file)) {
                throw new BusyException(Optional.empty());
            }
            try {
                return new FolderLock(folder, file, open(file, notes, locking), created);
            } catch (IOException | BusyException exception) {
                HELD.remove(file);
                throw exception;
            }
        } catch (IOException exception) {
            throw folder.unwritable(exception);
        }
    }

    private static FileChannel open(Path file, Consumer<String> notes, Locking locking)
            throws IOException, BusyException {
        FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            claim(channel, notes, locking);
            if (!read(channel).equals(DELETED)) {
                write(channel, Owner.current().text());
                return channel;
            }
        } catch (IOException | BusyException exception) {
            channel.close();
            throw exception;
        }
        channel.close();
        return open(file, notes, locking);
    }

    private static void claim(FileChannel channel, Consumer<String> notes, Locking locking)
            throws IOException, BusyException {
        Optional<Owner> owner = Owner.parse(read(channel));
        boolean free;
        try {
            free = locking.tryLock(channel);
        } catch (IOException noLocks) {
            free = owner.filter(Owner::isRunningHere).isEmpty();
            if (free) {
                notes.accept(
                        "the output folder's file system has no locks, so a writer on another machine would not be seen"
                                + owner.map(last -> "; the last one (" + last.describe() + ") is taken to have ended")
                                        .orElse(""));
            }
        }
        if (!free) {
            throw new BusyException(owner);
        }
    }

    private static String read(FileChannel channel) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(512);
        channel.read(bytes, 0);
        return new String(bytes.array(), 0, bytes.position(), StandardCharsets.UTF_8);
    }

    private static void write(FileChannel channel, String text) throws IOException {
        channel.truncate(0).write(ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)), 0);
    }

    public OutputFolder folder() {
        return folder;
    }

    /** Also removes the folders that were made for the lock, if nothing was written to them. */
    @Override
    public void close() {
        try {
            try (channel) {
                Files.delete(file);
                write(channel, DELETED);
            }
            for (Path made : created) {
                Files.delete(made);
            }
        } catch (IOException exception) {
            // A folder with results stays, and a lock file that is left behind blocks nothing.
        } finally {
            HELD.remove(file);
        }
    }
}
