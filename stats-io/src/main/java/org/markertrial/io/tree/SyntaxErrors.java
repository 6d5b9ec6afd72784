package org.markertrial.io.tree;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.markertrial.api.InvalidInputException;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.ReaderException;

/** Words a parser's complaint for a user: the line, its text, and the likely cause. */
final class SyntaxErrors {
    /** Causes that show in the line itself. */
    private static final List<Map.Entry<String, String>> IN_THE_LINE = List.of(
            Map.entry("^\\s*+(```|~~~)", "This is a code fence; remove it, and any text outside it"),
            Map.entry("[\u201c\u201d\u2018\u2019]", "It has curly quotation marks; use straight ones"));

    /** Causes by the words in which the parsers report them. */
    private static final List<Map.Entry<String, String>> IN_THE_COMPLAINT = List.of(
            Map.entry(
                    "undefined alias",
                    "No value before it has the anchor of this alias. If it is text, put it in quotes"),
            Map.entry("single document", "The plan has more text after its end"),
            Map.entry("escape", "A backslash in double quotes must be doubled"),
            Map.entry("quoted scalar|CTRL-CHAR.*string value", "A quotation mark is never closed"),
            Map.entry("flow (mapping|sequence|node)", "A bracket is never closed, or a comma is missing"),
            Map.entry("block (mapping|collection)", "It is not indented like the lines that it belongs with"),
            Map.entry("mapping values", "It is indented too far, or a colon is missing above it or astray in it"),
            Map.entry("simple key", "It lacks the colon and space of `key: value`"),
            Map.entry(
                    "cannot start any token|an alias|an anchor|a tag",
                    "A value that starts with a symbol needs quotes"),
            Map.entry("Non-standard token", "JSON has no NaN or Infinity"),
            Map.entry("comment", "JSON has no comments"),
            Map.entry("'[]}]'.*(field name|expected a (valid )?value)", "A comma stands before a closing bracket"),
            Map.entry("expecting comma", "A comma is missing"),
            Map.entry("Unrecognized token|double-quote|'''", "Text in JSON needs double quotes"),
            Map.entry("Leading zeroes", "A number in JSON cannot start with a zero"),
            Map.entry("CTRL-CHAR", "It has a control character"));

    private SyntaxErrors() {}

    static InvalidInputException inYaml(RuntimeException fault, String text, String name) {
        if (fault instanceof ReaderException unreadable) {
            return refusal(name
                    + " holds the control character U+%04X. Save it as plain text."
                            .formatted(unreadable.getCodePoint()));
        }
        if (String.valueOf(fault.getMessage()).startsWith("Nesting Depth")) {
            Json.checkDepth(Integer.MAX_VALUE, name);
        }
        if (!(fault instanceof MarkedYAMLException marked) || marked.getProblemMark() == null) {
            return refusal(name + " is not valid YAML. Check its backslashes and quotation marks.");
        }
        String complaint = marked.getContext() + " " + marked.getProblem();
        // What is never closed is best shown where it opens.
        Mark mark = marked.getContextMark() != null && !complaint.contains("block ")
                ? marked.getContextMark()
                : marked.getProblemMark();
        return atLine(name + " is not valid YAML", text, mark.getLine() + 1, complaint);
    }

    static InvalidInputException inJson(JsonProcessingException fault, String text, String name) {
        String complaint = String.valueOf(fault.getOriginalMessage());
        JsonLocation location = fault.getLocation();
        if (fault instanceof StreamConstraintsException || location == null) {
            return refusal(name + " holds a name, number or text that is far too long.");
        }
        return complaint.contains("end-of-input")
                        || location.getCharOffset() >= text.length()
                        || (location.getLineNr() > 1
                                && location.getLineNr() == text.lines().count()
                                && !text.strip().endsWith("}")
                                && complaint.contains("Unrecognized token"))
                ? refusal(name + " is truncated: it ends in line " + location.getLineNr()
                        + ", with a bracket or a quotation mark still open.")
                : atLine(name + " is not valid JSON", text, location.getLineNr(), complaint);
    }

    private static InvalidInputException atLine(String opening, String text, int number, String complaint) {
        String line = text.lines().skip(Math.max(0, number - 1L)).findFirst().orElse("");
        String cause = cause(IN_THE_LINE, line, cause(IN_THE_COMPLAINT, complaint, "Check its punctuation"));
        return refusal(opening + " at line " + number + ", " + Trees.show(line.strip()) + ". " + cause + ".");
    }

    private static String cause(List<Map.Entry<String, String>> causes, String text, String otherwise) {
        return causes.stream()
                .filter(cause -> Pattern.compile(cause.getKey()).matcher(text).find())
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(otherwise);
    }

    private static InvalidInputException refusal(String message) {
        return new InvalidInputException("file", message);
    }
}
