package org.markertrial.io.audit;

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
}
