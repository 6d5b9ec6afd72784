package org.markertrial.io.tree;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps users' words from being read as markup. */
public final class Markup {
    /** An underscore inside a word is plain already. */
    private static final Pattern SPECIAL = Pattern.compile("[\\\\`*\\[\\]<>|$~^@&#]|(?<!\\p{Alnum})_|_(?!\\p{Alnum})");

    private Markup() {}

    /** For the text or a quoted attribute of HTML or SVG. */
    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replaceAll("\\p{Cntrl}", " ");
    }

    /** For a paragraph or a cell of Markdown. What is quoted in backticks stays code, if a table could hold it. Entities are used, since R Markdown takes "\[" for mathematics. */
    public static String markdown(String text) {
        return Pattern.compile("`([^`]+)`|[^`]+|`")
                .matcher(text.replaceAll("\\p{Cntrl}", " "))
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1) != null && !found.group(1).contains("|")
                                ? found.group()
                                : SPECIAL.matcher(Objects.requireNonNullElse(found.group(1), found.group()))
                                        .replaceAll(sign ->
                                                "&#" + (int) sign.group().charAt(0) + ";")));
    }
}
