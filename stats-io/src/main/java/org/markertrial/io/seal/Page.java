package org.markertrial.io.seal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.markertrial.api.internal.Require;

/** A record inside a page of HTML. The page has a checksum of its own, since its reader sees the page and not the record. */
public final class Page {
    private static final String OPEN = "<script type=\"application/json\" id=\"markertrial-audit\">";
    private static final String CLOSE = "</script>";
    private static final Pattern CHECKSUM =
            Pattern.compile("<meta name=\"markertrial-checksum\" content=\"(\\p{XDigit}*)\">");

    private Page() {}

    /** The element that holds a record. JSON can have a "<" only in a string, where its escape means the same. */
    public static String holding(String json) {
        return OPEN + "\n" + json.replace("<", "\\" + "u003c") + CLOSE + "\n";
    }

    /** The page, with its checksum at the end of its head. */
    public static String seal(String page) {
        return page.replaceFirst(
                "</head>", "<meta name=\"markertrial-checksum\" content=\"" + digest(page) + "\"></head>");
    }

    /** Mail and version control may change the ends of lines. */
    private static String digest(String page) {
        return Digest.ofTree(page.strip().replaceAll("\r\n?", "\n"));
    }

    public static boolean isPage(String text) {
        return text.stripLeading().startsWith("<");
    }

    public static boolean intact(String page) {
        Matcher found = CHECKSUM.matcher(page);
        return found.find()
                && found.group(1).equals(digest(page.substring(0, found.start()) + page.substring(found.end())));
    }

    /** {@code name} is what messages call the page. */
    public static String record(String page, String name) {
        int start = page.indexOf(OPEN);
        Require.that(
                start >= 0,
                "file",
                name
                        + " holds no audit record. It may be cut short, or be the report of a validation or a replay, which has none.");
        int end = page.indexOf(CLOSE, start);
        Require.that(end >= 0, "file", name + " is truncated.");
        return page.substring(start + OPEN.length(), end);
    }
}
