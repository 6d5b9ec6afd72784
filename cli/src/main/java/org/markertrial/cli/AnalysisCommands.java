package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that take a real trial. */
final class AnalysisCommands {
    private AnalysisCommands() {}

    /** The flags that say how any analysis is read. */
    static final class ReadingFlags {
        @Option(
                names = "--benefit",
                paramLabel = "higher|lower",
                description = "Which outcomes are good (default: higher, or longer).")
        @Nullable
        String benefit;

        @Option(
                names = "--conf-level",
                paramLabel = "P",
                description = "The level of the intervals (default: that of the design's test).")
        @Nullable
        String confLevel;

        void override(Map<String, Object> request) {
            PlanCommand.set(request, "benefit", benefit);
            PlanCommand.set(request, "conf_level", confLevel);
        }
    }

    /** A command that reads patients from a file. */
    abstract static class WithData extends PlanCommand {
        @Parameters(
                index = "1",
                paramLabel = "DATA.csv",
                description = "The patients, one a row unless --weights is given.")
        Path data = Path.of("");

        @Option(names = "--audit-data", description = "Store the patients' rows in the audit record.")
        boolean storeRows;

        private final ColumnFlags columns = new ColumnFlags();

        WithData(Terminal terminal, Operation operation) {
            super(terminal, operation);
        }

        @CommandLine.Spec
        void addColumnFlags(CommandLine.Model.CommandSpec command) {
            command.addMixin("columns", columns.spec());
        }

        @Override
        void override(Map<String, Object> request) {
            columns.override(request);
        }

        @Override
        int run(Map<String, Object> request) {
            Require.that(
                    !storeRows || output.saves(),
                    "audit",
                    "`--audit-data` needs `--audit FILE` or `--report FILE.html`.");
            prepare(plan, data);
            Table table = CsvTable.read(data, Mapping.named(request));
            Document document = terminal.run(
                    output.threads, execution -> new Requests(terminal.engine()).run(request, table, execution));
            return output.deliver(terminal, document, storeRows ? table : null);
        }
    }

    @Command(description = "Analyse a trial's patients.", sortOptions = false, abbreviateSynopsis = true)
    static final class Analyze extends WithData {
        @CommandLine.Mixin
        ReadingFlags reading = new ReadingFlags();

        @CommandLine.Mixin
        LookFlags look = new LookFlags();

        @Option(
                names = "--measure",
                paramLabel = "SCALE",
                description = "For a binary outcome: risk_difference (the default), risk_ratio or odds_ratio.")
        @Nullable
        String measure;

        @Option(
                names = "--rmst-time",
                paramLabel = "TIME",
                description = "The time up to which mean survival is taken.")
        @Nullable
        String rmstTime;

        @Option(
                names = "--time-unit",
                paramLabel = "UNIT",
                description = "What the data's times are in, for tables and figures: day, week, month or year.")
        @Nullable
        String timeUnit;

        @Option(
                names = "--sensitivity",
                paramLabel = "P",
                description = "Correct estimates for the assay's sensitivity.")
        @Nullable
        String sensitivity;

        @Option(
                names = "--specificity",
                paramLabel = "P",
                description = "Correct estimates for the assay's specificity.")
        @Nullable
        String specificity;

        @Option(
                names = "--selected",
                paramLabel = "OPTION",
                description =
                        "What an adaptive enrichment trial went on with: positive, overall, both or none (default: by its rule).")
        @Nullable
        String selected;

        Analyze(Terminal terminal) {
            super(terminal, Operation.ANALYZE);
        }

        @Override
        void override(Map<String, Object> request) {
            super.override(request);
            reading.override(request);
            set(request, "measure", measure);
            set(request, "rmst_time", rmstTime);
            set(request, "time_unit", timeUnit);
            set(request, "selected", selected);
            set(request, "sensitivity", sensitivity);
            set(request, "specificity", specificity);
            look.override(request, terminal);
        }

        @Override
        List<Path> otherInputs() {
            return look.inputs();
        }
    }

    @Command(
            description = "Find a two-stage trial's next ratios from its first stage.",
            sortOptions = false,
            abbreviateSynopsis = true)
    static final class NextAllocation extends WithData {
        NextAllocation(Terminal terminal) {
            super(terminal, Operation.NEXT_ALLOCATION);
        }
    }

    @Command(description = "Analyse the published subgroup `estimates` in a plan, or a graph's `results`.")
    static final class AnalyzeSummary extends PlanCommand {
        @CommandLine.Mixin
        ReadingFlags reading = new ReadingFlags();

        @CommandLine.Mixin
        LookFlags look = new LookFlags();

        AnalyzeSummary(Terminal terminal) {
            super(terminal, Operation.ANALYZE_SUMMARY);
        }

        @Override
        void override(Map<String, Object> request) {
            reading.override(request);
            look.override(request, terminal);
        }

        @Override
        List<Path> otherInputs() {
            return look.inputs();
        }
    }
}
