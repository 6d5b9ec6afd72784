package org.markertrial.io.tree;

import java.util.ArrayList;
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
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Reads a plan, which is YAML or JSON. A value stays as it was typed unless a number would be written the same way, so
 * that the setting decides whether 010 or 1.10 is a number or a name.
 */
public final class Yaml {
    public static final int LARGEST = 1 << 20;
    private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,15}(\\.\\d{1,15})?");
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

    private final String name;

    /** The characters read so far, with each alias counted as what it stands for. */
    private long size;

    private Yaml(String name) {
        this.name = name;
    }

    public static Map<String, Object> read(String text, String name) {
        Require.that(text.length() <= LARGEST, "file", name + " is larger than 1 MB, which no plan needs.");
        String plain = PastedText.restored(text, name);
        if (plain.stripLeading().matches("(?s)\\{\\s*\".*")) {
            return Json.read(plain, name);
        }
        try {
            return new Yaml(name).document(plain);
        } catch (YAMLException | NumberFormatException fault) {
            throw SyntaxErrors.inYaml(fault, plain, name);
        }
    }

    private Map<String, Object> document(String text) {
        LoaderOptions options = new LoaderOptions();
        // What the aliases stand for is limited by its size instead. No tag makes an object here.
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        options.setTagInspector(tag -> true);
        Node root =
                new Composer(new ParserImpl(new StreamReader(text), options), new Resolver(), options).getSingleNode();
        Require.that(root != null, "file", name + " is empty.");
        Require.that(root instanceof MappingNode, "file", name + " must be YAML of the form `key: value`.");
        return Trees.map(value(root, 0));
    }

    private @Nullable Object value(Node node, int depth) {
        Json.checkDepth(depth, name);
        if (node.isTwoStepsConstruction()) {
            throw new InvalidInputException(
                    "file",
                    lineOf(node) + " has the alias " + Trees.show("*" + node.getAnchor())
                            + " within the value that it stands for.");
        }
        size += node instanceof ScalarNode scalar
                ? Math.max(1, scalar.getValue().length())
                : 1;
        if (size > LARGEST) {
            throw new InvalidInputException("file", name + " is larger than 1 MB once its aliases are written out.");
        }
        if (node instanceof SequenceNode items) {
            List<@Nullable Object> list = new ArrayList<>();
            items.getValue().forEach(item -> list.add(value(item, depth + 1)));
            return list;
        }
        return node instanceof MappingNode entries ? map(entries, depth) : scalar((ScalarNode) node);
    }

    private String lineOf(Node node) {
        return "Line " + (node.getStartMark().getLine() + 1) + " of " + name;
    }

    private static @Nullable Object scalar(ScalarNode scalar) {
        String text = scalar.getValue();
        if (!scalar.isPlain() || Tag.STR.equals(scalar.getTag())) {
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

    private Map<String, Object> map(MappingNode entries, int depth) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (NodeTuple entry : entries.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode scalar)) {
                throw new InvalidInputException(
                        "file", lineOf(entry.getKeyNode()) + " has a key that is not a plain name.");
            }
            String key = scalar.getValue();
            Require.that(!map.containsKey(key), key, name + " gives `" + key + "` twice.");
            size += key.length();
            map.put(key, value(entry.getValueNode(), depth + 1));
        }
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
