package org.markertrial.bridge;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Shard;
import org.markertrial.api.internal.Require;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.PlannedRecord;
import org.markertrial.io.audit.PreviousLook;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.request.Shards;
import org.markertrial.io.table.Column;
import org.markertrial.io.table.Frames;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.Faults;
import org.markertrial.io.view.TextView;
import org.markertrial.validation.Validation;
import org.markertrial.validation.ValidationView;

/** What R can ask for, with any patients that it sent. Each answer is a tree, and so is each failure. */
record Tasks(Fields task, @Nullable Table table, Execution execution) {
    private enum Task {
        RUN,
        AT_LEVEL,
        SHARD,
        MERGE,
        WRITE_AUDIT,
        WRITE_REPORT,
        FIGURE,
        MARKDOWN,
        RECORD_COLUMNS,
        REPLAY,
        VALIDATE
    }

    private static final Engine ENGINE = Engine.load();
    private static final Requests REQUESTS = new Requests(ENGINE);

    static Map<String, Object> answer(String json, double[] numbers, List<Column> columns, DoubleConsumer progress) {
        Fields task = new Fields("task", withNumbers(Json.read(json, "The request"), numbers));
        Execution standard = Execution.standard().withProgress(progress);
        Execution execution = standard.withThreads(task.integer("threads", standard.threads()));
        Table table =
                columns.isEmpty() ? null : new Table(List.copyOf(columns), task.texts("names"), Table.Origin.FRAME);
        return new Tasks(task, table, execution).answer();
    }

    private Map<String, Object> answer() {
        Map<String, Object> request = Trees.map(task.raw("request"));
        return switch (task.choice("task", Task.class)) {
            case RUN -> run(following(request));
            case AT_LEVEL -> atLevel(record(task), task.number("conf_level"));
            case SHARD -> {
                Shard shard = new Shard(task.integer("shard", 1), task.integer("shards", 1));
                yield Trees.pairs("shard", new Shards(ENGINE).run(request, shard, execution));
            }
            case MERGE -> {
                List<Map.Entry<String, String>> shards = task.texts("shards").stream()
                        .map(text -> Map.entry("A worker's shard", text))
                        .toList();
                yield result(new Shards(ENGINE).merge(shards));
            }
            case WRITE_AUDIT -> write(toSave().json());
            case WRITE_REPORT ->
                write(
                        task.has("record")
                                ? HtmlReport.of(toSave())
                                : Views.of(task).report());
            case FIGURE -> Views.of(task).figure(task);
            case MARKDOWN -> Trees.pairs("text", Views.of(task).markdown(task.flag("explain")));
            case RECORD_COLUMNS ->
                Trees.pairs("names", List.copyOf(Mapping.named(record(task).request())));
            case REPLAY ->
                new Views(Replay.run(REQUESTS, AuditRecord.read(file(task, "file")), table, execution)).unrecorded();
            case VALIDATE -> validate();
        };
    }

    private static @Nullable Object withNumbers(@Nullable Object tree, double[] numbers) {
        if (tree instanceof Long place) {
            double number = numbers[place.intValue()];
            return number == Math.rint(number) && Math.abs(number) < 1e17 ? (Object) (long) number : (Object) number;
        }
        if (tree instanceof List<?> list) {
            return list.stream().map(item -> withNumbers(item, numbers)).toList();
        }
        if (tree instanceof Map) {
            Trees.map(tree).replaceAll((key, item) -> withNumbers(item, numbers));
        }
        return tree;
    }

    private Map<String, Object> run(Map<String, Object> request) {
        if (table == null) {
            return result(REQUESTS.run(request, null, execution));
        }
        Document document = REQUESTS.run(Frames.described(request, table), table, execution);
        Map<String, Object> answer = result(document);
        answer.put("columns", List.copyOf(Mapping.named(document.request())));
        answer.put("computed", Frames.computedByR(document.request(), table));
        return answer;
    }

    /** An analysis again, with other intervals. */
    private Map<String, Object> atLevel(AuditRecord record, double level) {
        Require.that(
                record.data().get("sha256") == null || (table != null && record.analysed(record.request(), table)),
                "level",
                "This result does not hold the columns that were analysed. For another level, analyse again with `conf_level`.");
        Document again = REQUESTS.run(Trees.with(record.request(), "conf_level", level), table, execution);
        return Trees.pairs("result", again.result());
    }

    private AuditRecord toSave() {
        return AuditRecord.read(text(task, "record"), "The result").toSave(table);
    }

    private Map<String, Object> write(String text) {
        TextFiles.write(file(task, "file"), text);
        return Map.of();
    }

    private static AuditRecord record(Fields source) {
        return source.has("file")
                ? AuditRecord.read(file(source, "file"))
                : AuditRecord.read(text(source, "record"), "The result");
    }

    /** The request, with what it takes from the record of its plan, and from that of any previous look. */
    private Map<String, Object> following(Map<String, Object> asked) {
        Map<String, Object> request = task.has("planned")
                ? PlannedRecord.of(record(task.section("planned")), REQUESTS).into(asked, task.has("previous"))
                : asked;
        if (!task.has("previous")) {
            return request;
        }
        boolean power = Operation.of(request) == Operation.CONDITIONAL_POWER;
        PreviousLook previous =
                PreviousLook.of(record(task.section("previous")), power ? "analysis" : "previous", REQUESTS);
        return power ? previous.conditionalPower(request) : previous.next(request);
    }

    private static String text(Fields task, String key) {
        return Fields.toText(key, task.required(key));
    }

    private static Path file(Fields task, String key) {
        return TextFiles.path(text(task, key));
    }

    private static Map<String, Object> result(Document document) {
        Map<String, Object> answer = Trees.pairs("result", document.result(), "request", document.request());
        if (!document.kind().equals("check")) {
            answer.put("record", AuditRecord.whole(document).json());
        }
        if (document.result().containsKey("account")) {
            String text = TextView.of(document, false);
            answer.put("text", text);
            answer.put("explanation", TextView.explained(text, document));
            answer.put("cautions", TextView.warnings(document));
        }
        return answer;
    }

    private Map<String, Object> validate() {
        Path data = task.has("data") ? file(task, "data") : null;
        if (task.has("report")) {
            TextFiles.checkWritable(file(task, "report"), data == null ? List.of() : List.of(data));
        }
        Document validation = Validation.run(ENGINE, task.flag("quick"), data, execution);
        if (task.has("report")) {
            TextFiles.write(file(task, "report"), ValidationView.report(validation));
        }
        return new Views(validation).unrecorded();
    }

    static Map<String, Object> failure(Throwable failure) {
        if (failure instanceof InvalidInputException invalid) {
            return Trees.pairs("error", invalid.getMessage(), "argument", invalid.argument());
        }
        return Trees.pairs(
                "error",
                failure instanceof OutOfMemoryError
                        ? "Java ran out of memory. Restart R and set options(java.parameters = \"-Xmx4g\") before using markertrial, or use fewer `threads`."
                        : Faults.describe(failure) + " Please report this with the call.");
    }
}
