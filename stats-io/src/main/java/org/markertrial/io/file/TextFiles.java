package org.markertrial.io.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Writes text whole or not at all, and reads the texts that come with the program. */
public final class TextFiles {
    /** Whether Java runs in Linux's C locale, as it does under cron and in many containers. */
    public static final boolean ASCII_NAMES = "ANSI_X3.4-1968".equals(System.getProperty("sun.jnu.encoding"));

    private static final int RENAME_TRIES = 10;
    private static final long RENAME_PAUSE_MILLIS = 100;

    /** A step that the operating system may refuse. */
    interface Step {
        void run() throws IOException;
    }

    private TextFiles() {}

    /** The file of this name. In the C locale Java takes any name for ASCII, but it takes a URI's bytes as they are. */
    public static Path path(String name) {
        try {
            Path base = Path.of(System.getProperty("user.dir").indexOf('\ufffd') < 0 ? "" : "/proc/self/cwd");
            if (!ASCII_NAMES || name.chars().allMatch(each -> each < 0x80)) {
                return base.resolve(name);
            }
            String whole = name.startsWith("/") ? name : base.toAbsolutePath() + "/" + name;
            return Path.of(URI.create("file://"
                    + URLEncoder.encode(whole, StandardCharsets.UTF_8)
                            .replace("+", "%20")
                            .replace("%2F", "/")));
        } catch (IllegalArgumentException unusable) {
            throw new InvalidInputException(
                    "file",
                    "\"" + name.replaceAll("\\p{Cntrl}", " ")
                            + "\" has a character that a file's name cannot have here.");
        }
    }

    /** A text that is packed beside a class. */
    public static String resource(Class<?> beside, String name) {
        try (InputStream stream = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Fails now, before long work, if the file could not be written afterwards. */
    public static void checkWritable(Path file) {
        checkWritable(file, List.of());
    }

    /** The same, refusing also to replace a file that is being read. */
    public static void checkWritable(Path file, List<Path> inputs) {
        Path folder = file.toAbsolutePath().getParent();
        refuseIf(Files.isDirectory(file), file, "it is a folder");
        refuseIf(folder == null || !Files.isDirectory(folder), file, "its folder does not exist");
        try {
            if (Files.exists(file)) {
                refuseIf(readOnly(file), file, "it is read-only");
                for (Path input : inputs) {
                    refuseIf(Files.exists(input) && Files.isSameFile(file, input), file, "it is one of the inputs");
                }
            }
        } catch (IOException e) {
            throw cannot("write", file, e);
        }
    }

    private static void refuseIf(boolean unfit, Path file, String reason) {
        Require.that(!unfit, "file", "Cannot write " + file + ": " + reason + ".");
    }

    /** An administrator may write to any file, but the mode still says that this one is to stay. */
    private static boolean readOnly(Path file) throws IOException {
        PosixFileAttributeView posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        return !Files.isWritable(file)
                || (posix != null
                        && !PosixFilePermissions.toString(posix.readAttributes().permissions())
                                .contains("w"));
    }

    /** Writes beside the file and then renames, so that no reader sees half of it and a failure loses nothing. */
    public static void write(Path file, String text) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            refuseIf(Files.exists(target) && !Files.isRegularFile(target), file, "it is not an ordinary file");
            Path draft = target.resolveSibling(".markertrial-" + UUID.randomUUID() + ".tmp");
            try {
                writeDraft(draft, target, text);
                patiently(() -> Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE));
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw cannot("write", file, e);
        }
    }

    /** The draft starts as a copy of any file that it replaces, and so has that file's mode before it has any new text. */
    static void writeDraft(Path draft, Path target, String text) throws IOException {
        if (Files.exists(target)) {
            Files.copy(target, draft, StandardCopyOption.COPY_ATTRIBUTES);
        } else {
            Files.createFile(draft);
        }
        Files.write(
                draft,
                text.getBytes(StandardCharsets.UTF_8),
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
    }

    /** On Windows a rename fails while a virus scanner or an indexer holds either file. */
    static void patiently(Step rename) throws IOException {
        for (int tried = 1; tried < RENAME_TRIES; tried++) {
            try {
                rename.run();
                return;
            } catch (FileSystemException held) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RENAME_PAUSE_MILLIS));
            }
        }
        rename.run();
    }

    /** Gives the operating system's reason where there is one, and never Java's. */
    static InvalidInputException cannot(String verb, Object file, @Nullable IOException failure) {
        String reason = "the disk or the connection to it failed, or the disk is full";
        if (failure instanceof NoSuchFileException) {
            reason = "there is no such file";
        } else if (failure instanceof AccessDeniedException) {
            reason = "permission is denied, or another program has it open";
        } else if (failure instanceof FileSystemException system && system.getReason() != null) {
            reason = system.getReason().strip().replaceFirst("\\.$", "");
        }
        return new InvalidInputException("file", "Cannot " + verb + " " + file + ": " + reason + ".");
    }
}
