package org.markertrial.io.table;

import java.util.function.DoublePredicate;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.Variable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Spelling;

/** Finds the column that plays a part, such as the treatment, and decodes it in the rows that are left. */
record Parts(Reading reading) {
    /** A column's name and its decoded value in every row of the table. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Decoded(String name, double[] values) {}

    /** The column named for a part, or else the one with the part's own name. */
    Column column(String part) {
        String name = reading.columns.text(part);
        if (name == null && reading.table.find(part) == null) {
            throw new InvalidInputException(
                    part, "Say which column is `" + part + "`. " + Spelling.suggest("", reading.table.names()));
        }
        return reading.get(part, name != null ? name : reading.columns.note(part, part));
    }

    Decoded numbers(Column column, String hint) {
        return new Decoded(column.name(), reading.numbers(column, hint));
    }

    /** Leaves out the rows on neither side. */
    Decoded flag(Role role, Column column) {
        Fields columns = reading.columns;
        Coding coding = new Coding(role, column, reading, columns.texts(role.yes()), columns.texts(role.no()));
        reading.say(coding.sentence());
        if (role.equals(Role.TREATMENT) || role.equals(Role.MARKER)) {
            reading.labels.putAll(coding.labels());
        }
        Decoded decoded = new Decoded(column.name(), coding.decoded());
        reading.filter.exclude("other " + role.argument() + " value", row -> decoded.values[row] == Coding.NEITHER);
        return decoded;
    }

    /** Leaves out the rows that lack a value. */
    Decoded present(String part, Decoded decoded) {
        reading.filter.exclude("missing " + part, row -> Double.isNaN(decoded.values[row]));
        return decoded;
    }

    void requireEach(Decoded decoded, DoublePredicate rule, String allowed) {
        for (int row : reading.filter.rows()) {
            double value = decoded.values[row];
            if (!rule.test(value)) {
                throw new InvalidInputException(
                        "data",
                        "`" + decoded.name + "` is " + (Double.isNaN(value) ? "missing" : Words.exact(value))
                                + " in row " + (row + 1) + ", but must be " + allowed + ".");
            }
        }
    }

    Variable kept(Decoded decoded) {
        return reading.filter.keep(decoded.name, decoded.values);
    }
}
