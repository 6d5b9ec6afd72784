package org.markertrial.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.PlannedRecord;
import org.markertrial.io.audit.PreviousLook;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Fields;
import picocli.CommandLine.Option;

/** The flags that say where a monitored trial stands. Each overrides the plan's `look`. */
final class LookFlags {
    @Option(names = "--previous", paramLabel = "RECORD", description = "The audit record of the look before this one.")
    @Nullable
    Path previous;

    @Option(
            names = "--planned",
            split = ",",
            paramLabel = "INFO",
            description =
                    "The final events, or patients: one number, positive=D,negative=D, or for a graph HYPOTHESIS=D. Or the audit record of the size or power.")
    @Nullable
    List<String> planned;

    @Option(
            names = "--reached",
            split = ",",
            paramLabel = "INFO",
            description = "The same now, for published estimates.")
    @Nullable
    List<String> reached;

    @Option(
            names = "--analysis",
            paramLabel = "K",
            description = "For a graph, which analysis this is, counting from 1.")
    @Nullable
    String analysis;

    @Option(names = "--first", description = "No look came before this one.")
    boolean first;

    @Option(
            names = "--last",
            description = "This is the final analysis, although the planned information is not reached.")
    boolean last;

    @Option(
            names = "--overruled",
            description = "The inefficacy boundaries that were crossed at the previous look were not followed.")
    boolean overruled;

    @Option(
            names = "--recruitment",
            split = ",",
            paramLabel = "KEY=VALUE",
            description = "To predict the later looks: time, n, accrual_rate and at_risk.")
    @Nullable
    Map<String, String> recruitment;

    /** One number, or numbers that are each named after a marker group. */
    static @Nullable Object byMarker(String flag, @Nullable List<String> values) {
        return named(flag, values, "must be one number, or look like positive=1,negative=2");
    }

    /** Plain values, or values that each have a name. {@code rule} words the refusal of a mixture. */
    static @Nullable Object named(String flag, @Nullable List<String> values, String rule) {
        if (values == null || values.stream().noneMatch(value -> value.contains("="))) {
            return values;
        }
        Map<String, Object> groups = new LinkedHashMap<>();
        for (String value : values) {
            String[] sides = value.split("=", 2);
            Require.that(
                    sides.length == 2 && groups.put(sides[0].strip(), sides[1]) == null,
                    flag,
                    "`--" + flag + "` " + rule + ".");
        }
        return groups;
    }

    List<Path> inputs() {
        return Stream.of(previous, plan()).filter(Objects::nonNull).toList();
    }

    /** The record that `--planned` names, if it gives no numbers. */
    private @Nullable Path plan() {
        String given = planned == null ? "" : String.join(",", planned);
        return given.matches("(?s)(.*=)?[\\d\\s.,_eE+-]*") ? null : TextFiles.path(given);
    }

    void override(Map<String, Object> request, Terminal terminal) {
        Map<String, Object> flags = new LinkedHashMap<>(Objects.requireNonNullElse(recruitment, Map.of()));
        new Fields("recruitment", flags).allowing("time", "n", "accrual_rate", "at_risk");
        Path plan = plan();
        PlanCommand.set(flags, "planned", plan == null ? byMarker("planned", planned) : null);
        PlanCommand.set(flags, "reached", byMarker("reached", reached));
        PlanCommand.set(flags, "analysis", analysis);
        PlanCommand.set(flags, "first", first ? true : null);
        PlanCommand.set(flags, "last", last ? true : null);
        PlanCommand.set(flags, "overruled", overruled ? true : null);
        if (!flags.isEmpty()) {
            Map<String, Object> look = new LinkedHashMap<>(
                    request.get("look") == null ? Map.of() : Fields.toMap("look", request.get("look")));
            look.putAll(flags);
            request.put("look", look);
        }
        if (plan != null) {
            request.putAll(PlannedRecord.of(AuditRecord.read(plan), new Requests(terminal.engine()))
                    .into(request, previous != null));
        }
        if (previous != null) {
            request.putAll(PreviousLook.of(AuditRecord.read(previous), "previous", new Requests(terminal.engine()))
                    .next(request));
        }
    }
}
