package org.markertrial.io.tree;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.markertrial.api.internal.Words;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
    private Spelling() {}

    /** A question that names the nearest choice if there is a near one, or else a sentence that lists the choices. */
    public static String suggest(String given, Collection<String> choices) {
        String lower = given.toLowerCase(Locale.ROOT);
        return choices.stream()
                .filter(choice -> distance(lower, choice) <= Math.max(1, Math.min(3, choice.length() / 3)))
                .min(Comparator.comparingInt(choice -> distance(lower, choice)))
                .map(choice -> "Did you mean `" + choice + "`?")
                .orElse("The choices are "
                        + Words.code(choices.stream().limit(40).toList()) + ".");
    }

    /** The edits that turn one into the other, counting a swap of neighbours as one. */
    private static int distance(String given, String choice) {
        String other = choice.toLowerCase(Locale.ROOT);
        if (Math.abs(given.length() - other.length()) > 3 || given.length() > 200) {
            return Integer.MAX_VALUE;
        }
        int[][] edits = new int[given.length() + 1][other.length() + 1];
        for (int i = 0; i <= given.length(); i++) {
            for (int j = 0; j <= other.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = given.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1;
                edits[i][j] = Math.min(edits[i - 1][j - 1] + change, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && given.charAt(i - 1) == other.charAt(j - 2)
                        && given.charAt(i - 2) == other.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[given.length()][other.length()];
    }
}
