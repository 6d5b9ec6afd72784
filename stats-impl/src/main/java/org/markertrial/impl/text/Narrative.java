package org.markertrial.impl.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Notice;

/** Gathers a result's findings, warnings and working while it is computed. */
public final class Narrative {
    /** A long curve can have a warning for each of its points. */
    private static final int MOST_OF_A_CODE = 10;

    private final String design;
    private final String hypothesis;
    private final String test;
    private final String methods;
    private final Set<String> statements = new LinkedHashSet<>();
    private final Set<Notice> warnings = new LinkedHashSet<>();
    private final List<Account.Quantity> working = new ArrayList<>();

    public Narrative(String design, String hypothesis, String test, String methods) {
        this.design = design;
        this.hypothesis = hypothesis;
        this.test = test;
        this.methods = methods;
    }

    /** Says the result's conclusion, which comes before every other statement. */
    public void conclude(Finding conclusion) {
        putFirst(conclusion.words());
    }

    private void putFirst(String conclusion) {
        List<String> rest = List.copyOf(statements);
        statements.clear();
        statements.add(conclusion);
        statements.addAll(rest);
    }

    /** Adds a sentence to the conclusion, which must have been said. */
    public void qualify(Finding finding) {
        String conclusion = statements.iterator().next();
        statements.remove(conclusion);
        putFirst(conclusion + " " + finding.words());
    }

    /** Says one thing in place of another, if that has been said. */
    public void replace(Finding said, Finding instead) {
        if (statements.remove(said.words())) {
            say(instead);
        }
    }

    public void say(Finding finding) {
        statements.add(finding.words());
    }

    /** Says what is in words already: a design's description of itself, or how a user's data were read. */
    public void quote(String words) {
        statements.add(words);
    }

    /** Keeps every warning that differs from those before it. Beyond a few of one code, it says that there are more. */
    public void warn(Warning warning) {
        Notice notice = warning.notice();
        Notice.Code code = notice.code();
        boolean room = warnings.contains(notice)
                || warnings.stream().filter(other -> other.code() == code).count() < MOST_OF_A_CODE;
        warnings.add(room ? notice : new Notice(code, "There are more warnings of this kind, which are not listed."));
    }

    public void show(String name, double... values) {
        working.add(new Account.Quantity(name, DoubleStream.of(values).boxed().toList()));
    }

    /** Shows a matrix, a row at a time. */
    public void show(String name, DMatrixRMaj matrix) {
        for (int row = 0; row < matrix.numRows; row++) {
            int from = row * matrix.numCols;
            show(name + ", row " + (row + 1), Arrays.copyOfRange(matrix.data, from, from + matrix.numCols));
        }
    }

    /** A finished account, with one statement more. */
    public static Account adding(Account account, Finding finding) {
        return new Account(
                account.design(),
                account.hypothesis(),
                account.test(),
                Stream.concat(account.statements().stream(), Stream.of(finding.words()))
                        .toList(),
                account.warnings(),
                account.working(),
                account.methods());
    }

    public Account account() {
        return new Account(design, hypothesis, test, List.copyOf(statements), List.copyOf(warnings), working, methods);
    }
}
