package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a {@link Term}, with R's precedence. docs/audit.md lists what it takes. */
final class TermParser {
    /** Keeps the work on a term, and the depth of its parts, in proportion to real use. */
    private static final int MOST_TOKENS = 1000;

    private static final int DEEPEST = 20;
    private static final Pattern TOKEN = Pattern.compile(
            "\\G\\s*+(\"[^\"\\\\]*+\"|'[^'\\\\]*+'|`[^`\\\\]++`"
                    + "|^1 ?-(?= ?[\\p{L}`])|-?\\d++(?:\\.\\d*+)?(?:e[+-]?\\d++)?L?|[\\p{L}.][\\p{L}\\d._]*+|[<>=!]=|%in%|[<>=!&|(),])\\s*+");
    private static final Map<String, DoubleBinaryOperator> ORDERINGS = Map.of(
            "<", (a, b) -> truth(a, b, a < b),
            "<=", (a, b) -> truth(a, b, a <= b),
            ">", (a, b) -> truth(a, b, a > b),
            ">=", (a, b) -> truth(a, b, a >= b));

    private final List<String> tokens = new ArrayList<>();
    private final Set<String> columns = new LinkedHashSet<>();
    private int next;
    private int depth;
    private boolean failed;

    TermParser(String text) {
        Matcher token = TOKEN.matcher(text);
        int end = 0;
        while (tokens.size() < MOST_TOKENS && token.find()) {
            tokens.add(token.group(1));
            end = token.end();
        }
        failed = end < text.length();
    }

    /** Null if the text is not a term. */
    @Nullable
    Term parse() {
        Term term = take("1-") || take("1 -") ? operand().complement() : either();
        return failed || next < tokens.size() || columns.isEmpty() ? null : term;
    }

    Set<String> columns() {
        return columns;
    }

    private static double truth(double first, double second, boolean holds) {
        return Double.isNaN(first) || Double.isNaN(second) ? Double.NaN : holds ? 1 : 0;
    }

    private static Term not(Term term) {
        return term.with(Term.constant(0), (a, zero) -> truth(a, zero, a == 0));
    }

    private String peek() {
        return failed || next == tokens.size() ? "" : tokens.get(next);
    }

    private boolean take(String token) {
        boolean found = peek().equals(token);
        next += found ? 1 : 0;
        return found;
    }

    private void expect(String... expected) {
        for (String token : expected) {
            failed |= !take(token);
        }
    }

    private Term either() {
        failed |= ++depth > DEEPEST;
        Term term = both();
        while (take("|")) {
            term = term.with(both(), (a, b) -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(a, b, false));
        }
        depth--;
        return term;
    }

    private Term both() {
        Term term = negation();
        while (take("&")) {
            term = term.with(negation(), (a, b) -> a == 0 || b == 0 ? 0 : truth(a, b, true));
        }
        return term;
    }

    private Term negation() {
        return take("!") ? not(comparison()) : comparison();
    }

    private Term comparison() {
        Term left = operand();
        DoubleBinaryOperator ordering = ORDERINGS.get(peek());
        if (ordering != null) {
            next++;
            return left.with(operand(), ordering);
        }
        if (take("==")) {
            return among(left, false, Double.NaN);
        }
        if (take("!=")) {
            return not(among(left, false, Double.NaN));
        }
        return take("%in%") ? among(left, take("c"), 0) : left;
    }

    private Term among(Term of, boolean several, double ifMissing) {
        Set<String> texts = new HashSet<>();
        Set<Double> numbers = new HashSet<>();
        failed |= several && !take("(");
        do {
            String token = peek();
            if (token.startsWith("\"") || token.startsWith("'")) {
                texts.add(token.substring(1, token.length() - 1));
            } else {
                failed |= Double.isNaN(number(token));
                numbers.add(number(token));
            }
            take(token);
        } while (several && take(","));
        failed |= several && !take(")");
        return of.among(texts, numbers, ifMissing);
    }

    private static double number(String token) {
        return token.equals("TRUE") ? 1 : token.equals("FALSE") ? 0 : Numbers.parse(token.replaceFirst("L$", "")) + 0.0;
    }

    private Term operand() {
        String token = peek();
        failed |= !token.matches("(?s)[-\\d\\p{L}.`(].*");
        if (failed) {
            return Term.constant(Double.NaN);
        }
        next++;
        if (!Double.isNaN(number(token))) {
            return Term.constant(number(token));
        }
        if (token.equals("(") || take("(")) {
            Term call = call(token, either());
            expect(")");
            return call;
        }
        String name = token.replace("`", "");
        columns.add(name);
        return Term.column(name);
    }

    private Term call(String function, Term argument) {
        return switch (function) {
            case "(", "I" -> argument;
            case "factor", "as.factor" -> new Term.Factor(argument, false);
            case "addNA" -> new Term.Factor(argument, true);
            case "is.na" -> argument.among(Set.of(), Set.of(), 1);
            case "median" -> {
                boolean skipMissing = take(",");
                if (skipMissing) {
                    expect("na.rm", "=", "TRUE");
                }
                yield argument.median(skipMissing);
            }
            default -> {
                failed = true;
                yield argument;
            }
        };
    }
}
