package org.markertrial.io.tree;

import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.util.Map;
import org.markertrial.api.internal.Require;

/** Reads a plan, which is YAML or JSON. */
public final class Yaml {
    public static final int LARGEST = 1 << 20;

    private Yaml() {}

    public static Map<String, Object> read(String text, String name) {
        Require.that(text.length() <= LARGEST, "file", name + " is larger than 1 MB, which no plan needs.");
        if (text.stripLeading().matches("(?s)\\{\\s*\".*")) {
            return Json.read(text, name);
        }
        // A level such as "yes" or "no" in a column's coding stays text.
        YAMLFactory factory = YAMLFactory.builder()
                .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
                .enable(YAMLParser.Feature.EMPTY_STRING_AS_NULL)
                .build();
        return Json.read(factory, text, name, "YAML");
    }
}
