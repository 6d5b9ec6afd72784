package org.markertrial.io.audit;

import java.util.LinkedHashMap;
import java.util.Map;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Brings a record of an earlier format to the current one, as it is read. No file is changed. */
final class Migration {
    private Migration() {}

    /**
     * A record of version 1 has every table whole, and so is one of version 2 that withholds nothing. It gets a new checksum only if its old one held.
     */
    static Map<String, Object> toCurrent(Map<String, Object> record, Envelope current) {
        if (new Fields("record", record).number("format_version") != 1 || !Envelope.intact(record)) {
            return record;
        }
        return current.seal(Trees.with(record, "format_version", current.version()));
    }

    /**
     * A record's request, with the settings that its release did not offer at the values that it always used. A trial goes on with
     * these. A replay takes today's defaults instead, so as to show what was corrected.
     */
    static Map<String, Object> asMade(Map<String, Object> request) {
        Map<String, Object> design = new LinkedHashMap<>(Trees.map(request.get("design")));
        if ("adaptive_enrichment".equals(design.get("type"))) {
            design.putIfAbsent("test", "score");
        } else if ("graph".equals(design.get("type"))) {
            design.putIfAbsent("unavailable", "exclude");
            design.put(
                    "hypotheses",
                    Trees.rows(design.get("hypotheses")).stream()
                            .map(hypothesis -> Trees.with(hypothesis, "test", hypothesis.getOrDefault("test", "score")))
                            .toList());
        }
        return Trees.with(request, "design", design);
    }
}
