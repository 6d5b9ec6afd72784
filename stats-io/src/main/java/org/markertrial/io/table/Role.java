package org.markertrial.io.table;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A yes-or-no fact about a patient, and the words that need no explaining for it. */
record Role(String argument, String meaning, Side yesSide, Side noSide) {
    /**
     * One of the two answers.
     *
     * @param argument the one that names its values
     * @param hints the starts of words that suggest it in a value's label. They only ever check a coding by 0 and 1.
     * @param words those that plainly mean it
     */
    record Side(String argument, Pattern hints, Set<String> words) {
        Side(String argument, String hints, String... words) {
            this(argument, Pattern.compile("\\b(" + hints + ")"), Set.of(words));
        }
    }

    static final Role TREATMENT = new Role(
            "treatment",
            "Treated",
            new Side("treated", "drug|active|treat|experiment|intervention|investigational|verum"),
            new Side(
                    "control",
                    "placebo|control|standard|choice|supportive|none|no treat|not treat|no drug|no interv|soc\\b|usual|obs|comparator|reference|sham|vehicle|untreated"));
    static final Role MARKER = new Role(
            "marker",
            "Marker-positive",
            new Side("positive", "pos|high|muta|present|amplif|\\w+\\+$"),
            new Side("negative", "neg|low|wild|absent|\\w+-$"));
    static final Role STRATEGY = new Role(
            "strategy",
            "Guided arm",
            new Side("guided", "guided|marker|biomarker", "guided"),
            new Side("unguided", "unguided|random|standard|control", "unguided"));
    static final Role RESPONSE = new Role(
            "response", "Response", new Side("responder", "respon|event"), new Side("non_responder", "censor"));
    private static final String EVENT_HINTS = "event|dea[dt]|died|deceased|progress|relapse|recur|fail";
    static final Role EVENT = new Role(
            "event",
            "Event",
            new Side("event_value", EVENT_HINTS, "event", "dead", "died", "death", "deceased"),
            new Side("censored_value", "censor|alive|living|free", "censored", "alive"));

    /** A status the other way round, in a column that marks the censored patients. */
    static final Role CENSOR = new Role("censor", "Censored", /* yesSide= */ EVENT.noSide, /* noSide= */ EVENT.yesSide);

    static final List<Role> ALL = List.of(TREATMENT, MARKER, STRATEGY, RESPONSE, EVENT);

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "+", "positive", "pos");
    private static final Set<String> SET = Set.of("true", "t", "yes", "y");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "-", "negative", "neg");
    private static final Pattern NUMBERED = Pattern.compile("([01])[ _:=.-]++(\\D.*)");
    private static final Pattern DENIAL = Pattern.compile("(no\\b|not\\b|non|without\\b).*");

    String yes() {
        return yesSide.argument;
    }

    String no() {
        return noSide.argument;
    }

    /** Whether the user has named the values of either side. */
    boolean isNamedIn(Map<String, Object> columns) {
        return columns.get(yes()) != null || columns.get(no()) != null;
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
        return YES.contains(word) || yesSide.words.contains(word)
                ? 1
                : NO.contains(word) || noSide.words.contains(word) ? 0 : Double.NaN;
    }

    /** 1 if a label suggests yes, -1 if it suggests no, and 0 if it suggests neither or both. */
    int leaning(String label) {
        double plain = plainMeaning(label);
        return Double.isNaN(plain) ? hinted(label) : plain == 1 ? 1 : -1;
    }

    /** Whether a value says in words what it is read as, as "dead" does and "yes" does not. */
    boolean inWords(Column column, double value) {
        return hinted(column.label(value)) == 2 * plainMeaning(column, value) - 1;
    }

    /** Whether the label of this side must itself say what it is. Any drug can be the control, and any disease negative. */
    boolean mustShow(double side) {
        return equals(side == 0 ? TREATMENT : MARKER);
    }

    private int hinted(String label) {
        String key = Column.key(label);
        return !equals(TREATMENT) && DENIAL.matcher(key).matches()
                ? -1
                : (yesSide.hints.matcher(key).find() ? 1 : 0)
                        - (noSide.hints.matcher(key).find() ? 1 : 0);
    }
}
