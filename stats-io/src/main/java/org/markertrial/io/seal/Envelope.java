package org.markertrial.io.seal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

/**
 * The head and the checksum that every saved file has.
 *
 * @param noun what messages call such a file
 */
public record Envelope(String format, long version, String noun) {
    public static final String PRODUCT_VERSION =
            TextFiles.resource(Envelope.class, "version.txt").strip();
    public static final String JAVA_VERSION = System.getProperty("java.version");
    private static final String CHECKSUM = "checksum";

    public Map<String, Object> seal(Map<String, Object> content) {
        Map<String, Object> file = Trees.pairs(
                "format", format,
                "format_version", version,
                "product_version", PRODUCT_VERSION,
                "java_version", JAVA_VERSION);
        file.putAll(content);
        file.remove(CHECKSUM);
        file.put(CHECKSUM, Digest.ofTree(file));
        return file;
    }

    /** Reads a file of this format, in this version or an earlier one. */
    public Map<String, Object> open(String text, String name) {
        Map<String, Object> file = Json.read(text, name);
        Require.that(format.equals(file.get("format")), "file", name + " is not a markertrial " + noun + ".");
        double found = new Fields(name, file).number("format_version");
        Require.that(
                found <= version,
                "file",
                name + " has format version " + Words.exact(found) + ", but this markertrial reads up to " + version
                        + ". Install a newer release.");
        return file;
    }

    /** Whether the content is as it was sealed. This catches edits and damage; it is no signature. */
    public static boolean intact(Map<String, Object> file) {
        Map<String, Object> content = new LinkedHashMap<>(file);
        Object checksum = content.remove(CHECKSUM);
        return Digest.ofTree(content).equals(checksum);
    }
}
