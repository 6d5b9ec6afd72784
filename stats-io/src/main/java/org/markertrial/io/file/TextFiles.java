package org.markertrial.io.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Writes text whole or not at all, and reads the texts that come with the program. */
public final class TextFiles {
    private TextFiles() {}

    public static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException unusable) {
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
        Path folder = file.toAbsolutePath().getParent();
        Require.that(!Files.isDirectory(file), "file", "Cannot write " + file + ": it is a folder.");
        Require.that(
                folder != null && Files.isDirectory(folder),
                "file",
                "Cannot write " + file + ": its folder does not exist.");
    }

    /** The same, refusing also to replace a file that is being read. */
    public static void checkWritable(Path file, List<Path> inputs) {
        checkWritable(file);
        try {
            for (Path input : inputs) {
                Require.that(
                        !(Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)),
                        "file",
                        "Cannot write " + file + ": it is one of the inputs.");
            }
        } catch (IOException e) {
            throw cannot("write", file, e);
        }
    }

    /** Writes beside the file and then renames, so that no reader sees half of it and a failure loses nothing. */
    public static void write(Path file, String text) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Require.that(
                    !Files.exists(target) || Files.isRegularFile(target),
                    "file",
                    "Cannot write " + file + ": it is not an ordinary file.");
            Path draft = target.resolveSibling(".markertrial-" + UUID.randomUUID() + ".tmp");
            try {
                Files.write(
                        draft,
                        text.getBytes(StandardCharsets.UTF_8),
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw cannot("write", file, e);
        }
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
