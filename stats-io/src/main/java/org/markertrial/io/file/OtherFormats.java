package org.markertrial.io.file;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Refuses a file that is not text, and says what to do with the kinds in which trial data are kept. */
final class OtherFormats {
    private static final int HEAD = 512;

    private OtherFormats() {}

    static void refuseBinary(String name, Reader text) throws IOException {
        char[] buffer = new char[8192];
        for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
            for (int i = 0; i < length; i++) {
                if (buffer[i] == 0) {
                    throw new InvalidInputException(
                            "file", name + " is not a text file, or is damaged. Save it as UTF-8 text.");
                }
            }
        }
    }

    static void refuseKnown(String name, byte[] bytes) {
        String head = new String(bytes, 0, Math.min(HEAD, bytes.length), StandardCharsets.ISO_8859_1);
        String advice = null;
        if (head.startsWith("PK\3\4") || head.startsWith("\u00d0\u00cf\21\u00e0")) {
            advice = "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive";
        } else if (head.startsWith("HEADER RECORD*******")
                || head.contains("SAS FILE")
                || head.contains("\u00c2\u00ea\u0081`")) {
            advice = "a SAS file. Export it as CSV, from SAS or with R's haven package";
        } else if (head.startsWith("$FL2") || head.startsWith("$FL3") || head.startsWith("<stata_dta>")) {
            advice = "an SPSS or Stata file. Export it as CSV";
        } else if (head.startsWith("\37\u008b")) {
            advice = "compressed, or an R data file. Unpack it, or export it as CSV";
        }
        Require.that(advice == null, "file", name + " is " + advice + ".");
    }
}
