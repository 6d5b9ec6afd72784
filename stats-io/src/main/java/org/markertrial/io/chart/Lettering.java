package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Measures and wraps text without a font. Lengths are in ems, and err on the wide side of common sans-serif fonts. */
final class Lettering {
    /** From one line to the next. */
    static final double LINE = 1.25;

    /** How much wider bold letters are. */
    static final double BOLD = 1.1;

    private static final int FIRST_WIDE_SCRIPT = 0x2E80;

    private Lettering() {}

    static double width(String text) {
        return text.codePoints().mapToDouble(Lettering::letterWidth).sum();
    }

    private static double letterWidth(int letter) {
        if ("iljI.,:;'!| ".indexOf(letter) >= 0) {
            return 0.32;
        } else if ("tfr()-".indexOf(letter) >= 0) {
            return 0.39;
        } else if ("mwMW%@".indexOf(letter) >= 0 || letter >= FIRST_WIDE_SCRIPT) {
            return 1;
        } else if (Character.isUpperCase(letter) || "+=<>&".indexOf(letter) >= 0) {
            return 0.74;
        }
        return Character.isDigit(letter) ? 0.64 : 0.6;
    }

    static double widest(Collection<String> texts) {
        return texts.stream().mapToDouble(Lettering::width).max().orElse(0);
    }

    /** Lines no wider than this. A word is broken only if it would not fit on a line of its own, and then after an underscore if it can be. */
    static List<String> wrap(String text, double most) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : text.strip().split("[\\s\\p{Cntrl}]+", -1)) {
            if (!line.isEmpty() && width(line + " " + word) > most) {
                lines.add(line);
                line = "";
            }
            line += line.isEmpty() ? "" : " ";
            for (int letter : word.codePoints().toArray()) {
                if (!line.isEmpty() && width(line + Character.toString(letter)) > most) {
                    int end = line.contains("_") ? line.lastIndexOf('_') + 1 : line.length();
                    lines.add(line.substring(0, end));
                    line = line.substring(end);
                }
                line += Character.toString(letter);
            }
        }
        if (!line.isEmpty()) {
            lines.add(line);
        }
        return lines;
    }

    /** A name from a result, such as {@code hazard_ratio}, as the start of a label. */
    static String heading(String name) {
        String words = name.replace('_', ' ');
        return words.isEmpty() ? words : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }
}
