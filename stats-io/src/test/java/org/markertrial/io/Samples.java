package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Yaml;

/** Runs plans given as text. */
final class Samples {
    static final Requests REQUESTS = new Requests(Engine.load());
    static final String CLEAN = "arm,marker,y\n" + "1,1,1\n".repeat(9) + "1,1,0\n".repeat(3)
            + "0,1,1\n0,1,0\n0,1,0\n1,0,1\n1,0,0\n0,0,1\n0,0,0\n".repeat(5);

    private Samples() {}

    static Document run(String plan) {
        return REQUESTS.run(Yaml.read(plan, "The plan"), null, Execution.standard());
    }

    static Table table(byte[] bytes) {
        return CsvTable.readAll(TextSource.of(bytes, "data.csv"));
    }

    static Document analyze(byte[] bytes, String design, String columns) {
        Map<String, Object> request = Yaml.read(
                "{operation: analyze, seed: 1, design: " + design + ", columns: {" + columns + "}}", "The plan");
        Table table = CsvTable.read(TextSource.of(bytes, "data.csv"), Mapping.named(request));
        return REQUESTS.run(request, table, Execution.standard());
    }

    static Document analyze(String csv, String columns) {
        return analyze(csv.getBytes(StandardCharsets.UTF_8), "stratified", columns);
    }

    static void refused(Runnable call, String... words) {
        assertThatThrownBy(call::run).isInstanceOf(InvalidInputException.class).hasMessageContainingAll(words);
    }
}
