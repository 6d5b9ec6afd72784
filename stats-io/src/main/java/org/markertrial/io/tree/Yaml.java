package org.markertrial.io.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Reads a plan, which is YAML or JSON. A value stays as it was typed unless a number would be written the same way, so
 * that the setting decides whether 010 or 1.10 is a number or a name.
 */
public final class Yaml {
    public static final int LARGEST = 1 << 20;
    private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,15}(\\.\\d{1,15})?");
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private final Parser parser;
    private final String name;
    private final Map<String, Anchored> anchors = new HashMap<>();
    /** The characters read so far, with each alias counted as what it stands for. */
    private long size;
    /** The deepest level reached within the value that is being read. */
    private int deepest;

    private record Anchored(@Nullable Object value, long size, int levels) {}

    private Yaml(String text, String name) {
        parser = new ParserImpl(new StreamReader(text), new LoaderOptions());
        this.name = name;
    }

    public static Map<String, Object> read(String text, String name) {
        Require.that(text.length() <= LARGEST, "file", name + " is larger than 1 MB, which no plan needs.");
        String plain = PastedText.restored(text, name);
        if (plain.stripLeading().matches("(?s)\\{\\s*\".*")) {
            return Json.read(plain, name);
        }
        try {
            return new Yaml(plain, name).document();
        } catch (YAMLException | NumberFormatException fault) {
            throw SyntaxErrors.inYaml(fault, plain, name);
        }
    }

    private Map<String, Object> document() {
        parser.getEvent();
        Require.that(parser.getEvent().is(Event.ID.DocumentStart), "file", name + " is empty.");
        Object plan = value(1);
        Require.that(plan instanceof Map, "file", name + " must be YAML of the form `key: value`.");
        parser.getEvent();
        Require.that(parser.checkEvent(Event.ID.StreamEnd), "file", name + " has more text after its end.");
        return Trees.map(plan);
    }

    private @Nullable Object value(int depth) {
        NodeEvent event = (NodeEvent) parser.getEvent();
        if (event instanceof AliasEvent) {
            return aliased(event, depth);
        }
        long before = size;
        int outer = deepest;
        deepest = depth;
        grow(event instanceof ScalarEvent scalar ? Math.max(1, scalar.getValue().length()) : 1, depth);
        Object value = event instanceof ScalarEvent scalar
                ? scalar(scalar)
                : event.is(Event.ID.MappingStart) ? map(depth) : list(depth);
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), new Anchored(value, size - before, deepest - depth));
        }
        deepest = Math.max(outer, deepest);
        return value;
    }

    private @Nullable Object aliased(NodeEvent alias, int depth) {
        Anchored anchored = anchors.get(alias.getAnchor());
        if (anchored == null) {
            throw new InvalidInputException(
                    "file",
                    lineOf(alias) + " has the alias " + Trees.show("*" + alias.getAnchor())
                            + ", but no finished value before it has that anchor. If it is text, put it in quotes.");
        }
        grow(anchored.size, depth + anchored.levels);
        return anchored.value;
    }

    private void grow(long characters, int depth) {
        size += characters;
        deepest = Math.max(deepest, depth);
        Json.checkDepth(depth - 1, name);
        if (size > LARGEST) {
            throw new InvalidInputException("file", name + " is larger than 1 MB once its aliases are written out.");
        }
    }

    private String lineOf(Event event) {
        return "Line " + (event.getStartMark().getLine() + 1) + " of " + name;
    }

    private static @Nullable Object scalar(ScalarEvent scalar) {
        String text = scalar.getValue();
        if (!scalar.isPlain() || "tag:yaml.org,2002:str".equals(scalar.getTag())) {
            return text;
        }
        if (text.equals("true") || text.equals("false")) {
            return Boolean.valueOf(text);
        }
        if (DECIMAL.matcher(text).matches()
                && Words.exact(Double.parseDouble(text)).equals(text)) {
            return text.contains(".") ? (Object) Double.valueOf(text) : (Object) Long.valueOf(text);
        }
        return NULLS.contains(text) ? null : text;
    }

    private List<@Nullable Object> list(int depth) {
        List<@Nullable Object> list = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            list.add(value(depth + 1));
        }
        parser.getEvent();
        return list;
    }

    private Map<String, Object> map(int depth) {
        Map<String, Object> map = new LinkedHashMap<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            Event event = parser.peekEvent();
            if (!(event instanceof ScalarEvent scalar)) {
                throw new InvalidInputException("file", lineOf(event) + " has a key that is not a plain name.");
            }
            String key = scalar.getValue();
            Require.that(!map.containsKey(key), key, name + " gives `" + key + "` twice.");
            value(depth + 1);
            map.put(key, value(depth + 1));
        }
        parser.getEvent();
        // YAML's merge key adds the settings of other maps, where this one has none of its own.
        for (Object merged : Trees.list(map.remove("<<"))) {
            Require.that(merged instanceof Map, "file", name + " has a `<<` that is not a set of named values.");
            Trees.map(merged).forEach((key, value) -> {
                if (!map.containsKey(key)) {
                    map.put(key, value);
                }
            });
        }
        return map;
    }
}
