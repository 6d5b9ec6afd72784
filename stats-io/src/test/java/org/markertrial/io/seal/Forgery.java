package org.markertrial.io.seal;

import java.util.Map;

/** What someone can do who edits a saved file and knows its format. */
public final class Forgery {
    private Forgery() {}

    public static void reseal(Map<String, Object> file) {
        file.remove("checksum");
        file.put("checksum", Digest.ofTree(file));
    }
}
