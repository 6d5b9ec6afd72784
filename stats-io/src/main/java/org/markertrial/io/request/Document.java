package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import org.markertrial.io.tree.Trees;

/**
 * A finished piece of work as plain data.
 *
 * @param request the request with every default resolved
 * @param data the digest and number of the rows analysed; empty if there were none
 */
public record Document(Map<String, Object> request, Map<String, Object> result, Map<String, Object> data) {
    /** From a tree that has these three parts, as an audit record does. */
    public static Document of(Map<String, Object> tree) {
        return new Document(Trees.map(tree.get("request")), Trees.map(tree.get("result")), Trees.map(tree.get("data")));
    }

    public String kind() {
        return String.valueOf(result.get("kind"));
    }

    /** What follows the name of a time, such as " (months)"; empty if no unit is stated. */
    public String unit() {
        return result.get("time_unit") == null ? "" : " (" + result.get("time_unit") + "s)";
    }

    public List<Map<String, Object>> rows() {
        return Trees.rows(result.get("rows"));
    }

    public List<Map<String, Object>> warnings() {
        return Trees.rows(Trees.map(result.get("account")).get("warnings"));
    }
}
