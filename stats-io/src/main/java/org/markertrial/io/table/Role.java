package org.markertrial.io.table;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A yes-or-no fact about a patient, and the words that need no explaining for it.
 *
 * @param yes the argument that names the values meaning yes; {@code no} likewise
 * @param yesHints the starts of words that suggest yes in a value's label. They only ever check a coding by 0 and 1.
 */
record Role(
        String argument,
        String yes,
        String no,
        String meaning,
        Set<String> yesWords,
        Set<String> noWords,
        Pattern yesHints,
        Pattern noHints) {
    static final Role TREATMENT = new Role(
            "treatment",
            "treated",
            "control",
            "Treated",
            Set.of(),
            Set.of(),
            hints("drug|active|treat|experiment|intervention|investigational|verum"),
            hints(
                    "placebo|control|standard|choice|supportive|none|no treat|not treat|no drug|no interv|soc\\b|usual|obs|comparator|reference|sham|vehicle|untreated"));
    static final Role MARKER = new Role(
            "marker",
            "positive",
            "negative",
            "Marker-positive",
            Set.of(),
            Set.of(),
            hints("pos|high|muta|present|amplif|\\w+\\+$"),
            hints("neg|low|wild|absent|\\w+-$"));
    static final Role STRATEGY = new Role(
            "strategy",
            "guided",
            "unguided",
            "Guided arm",
            Set.of("guided"),
            Set.of("unguided"),
            hints("guided|marker|biomarker"),
            hints("unguided|random|standard|control"));
    static final Role RESPONSE = new Role(
            "response",
            "responder",
            "non_responder",
            "Response",
            Set.of(),
            Set.of(),
            hints("respon|event"),
            hints("censor"));
    static final Role EVENT = new Role(
            "event",
            "event_value",
            "censored_value",
            "Event",
            Set.of("event", "dead", "died", "death", "deceased"),
            Set.of("censored", "alive"),
            hints("event|dea[dt]|died|deceased|progress|relapse|recur|fail"),
            hints("censor|alive|living|free"));
    /** A status the other way round, in a column that marks the censored patients. */
    static final Role CENSOR = new Role(
            "censor", EVENT.no, EVENT.yes, "Censored", EVENT.noWords, EVENT.yesWords, EVENT.noHints, EVENT.yesHints);

    static final List<Role> ALL = List.of(TREATMENT, MARKER, STRATEGY, RESPONSE, EVENT);

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "+", "positive", "pos");
    private static final Set<String> SET = Set.of("true", "t", "yes", "y");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "-", "negative", "neg");
    private static final Pattern NUMBERED = Pattern.compile("([01])[ _:=.-]++(\\D.*)");
    private static final Pattern DENIAL = Pattern.compile("(no\\b|not\\b|non|without\\b).*");

    private static Pattern hints(String starts) {
        return Pattern.compile("\\b(" + starts + ")");
    }

    /** Whether a text is what a flag holds where it is set. */
    static boolean isSet(String text) {
        return SET.contains(Column.key(text)) || Numbers.parseCode(text) == 1;
    }

    boolean isPlain(Column column, List<Double> values) {
        return values.stream().noneMatch(value -> Double.isNaN(plainMeaning(column, value)));
    }

    /** 1 or 0 for a value whose meaning is plain, and NaN for any other. A value and its label must not disagree. */
    double plainMeaning(Column column, double value) {
        double own = column.text() ? plainMeaning(column.cell(value)) : value == 0 || value == 1 ? value : Double.NaN;
        String label = column.labels().get(value);
        double labelled = label == null ? Double.NaN : plainMeaning(label);
        return Double.isNaN(labelled) ? own : Double.isNaN(own) || own == labelled ? labelled : Double.NaN;
    }

    private double plainMeaning(String text) {
        String key = Column.key(text);
        Matcher numbered = NUMBERED.matcher(key);
        if (numbered.matches()) {
            double number = Numbers.parse(numbered.group(1));
            return number == word(numbered.group(2)) ? number : Double.NaN;
        }
        double number = Numbers.parseCode(key);
        return number == 0 || number == 1 ? number + 0.0 : word(key);
    }

    private double word(String word) {
        return YES.contains(word) || yesWords.contains(word)
                ? 1
                : NO.contains(word) || noWords.contains(word) ? 0 : Double.NaN;
    }

    /** 1 if a label suggests yes, -1 if it suggests no, and 0 if it suggests neither or both. */
    int leaning(String label) {
        double plain = plainMeaning(label);
        return Double.isNaN(plain) ? hinted(label) : plain == 1 ? 1 : -1;
    }

    /** Whether a value says in words what it is read as, as "dead" does and "yes" does not. */
    boolean inWords(Column column, double value) {
        return hinted(column.labels().getOrDefault(value, column.cell(value))) == 2 * plainMeaning(column, value) - 1;
    }

    /** Whether the label of this side must itself say what it is. Any drug can be the control, and any disease negative. */
    boolean mustShow(double side) {
        return equals(side == 0 ? TREATMENT : MARKER);
    }

    private int hinted(String label) {
        String key = Column.key(label);
        return !equals(TREATMENT) && DENIAL.matcher(key).matches()
                ? -1
                : (yesHints.matcher(key).find() ? 1 : 0) - (noHints.matcher(key).find() ? 1 : 0);
    }
}
