package org.markertrial.io.table;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A yes-or-no fact about a patient, and the words that need no explaining for it.
 *
 * @param yes the argument that names the values meaning yes; {@code no} likewise
 */
record Role(String argument, String yes, String no, String meaning, Set<String> yesWords, Set<String> noWords) {
    static final Role TREATMENT = new Role("treatment", "treated", "control", "Treated", Set.of(), Set.of());
    static final Role MARKER = new Role("marker", "positive", "negative", "Marker-positive", Set.of(), Set.of());
    static final Role STRATEGY =
            new Role("strategy", "guided", "unguided", "Guided arm", Set.of("guided"), Set.of("unguided"));
    static final Role RESPONSE = new Role("response", "responder", "non_responder", "Response", Set.of(), Set.of());
    static final Role EVENT =
            new Role("event", "event_value", "censored_value", "Event", Set.of("event"), Set.of("censored"));

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "+", "positive", "pos");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "-", "negative", "neg");
    private static final Pattern NUMBERED = Pattern.compile("([01])[ _:=.-]+(\\D.*)");

    /** 1 or 0 for a value whose meaning is plain, and NaN for any other. A label and its number must not disagree. */
    double plainMeaning(Column column, double value) {
        String shown = Column.key(String.valueOf(column.display(value)));
        Matcher numbered = NUMBERED.matcher(shown);
        if (numbered.matches()) {
            double number = Numbers.parse(numbered.group(1));
            return number == word(numbered.group(2)) ? number : Double.NaN;
        }
        double word = word(shown);
        double number = column.text() ? Numbers.parse(shown.replaceFirst(",0{1,2}$", "")) : value;
        if (number != 0 && number != 1) {
            return word;
        }
        return Double.isNaN(word) || word == number ? number + 0.0 : Double.NaN;
    }

    private double word(String word) {
        return YES.contains(word) || yesWords.contains(word)
                ? 1
                : NO.contains(word) || noWords.contains(word) ? 0 : Double.NaN;
    }
}
