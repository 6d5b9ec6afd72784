package org.markertrial.io.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Text in any of the encodings that users have. It can be read many times, without being held in memory. */
public final class TextSource {
    public static final int LARGEST = 1 << 29;
    private static final int HEAD = 512;

    private final String name;
    private final Bytes bytes;
    private final Charset charset;
    private final int byteOrderMark;
    private final boolean assumed;

    private interface Bytes {
        InputStream open() throws IOException;
    }

    /** One reading of the text, from its start. */
    public interface Pass<T> {
        T over(Reader text) throws IOException;
    }

    private TextSource(String name, Bytes bytes) throws IOException {
        this.name = name;
        this.bytes = bytes;
        String head;
        try (InputStream stream = bytes.open()) {
            head = new String(stream.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
        }
        refuseOtherFormats(head);
        Charset unicode = StandardCharsets.UTF_8;
        if (head.startsWith("\u00ff\u00fe") || head.matches("(?s)[^\0]\0[^\0]\0.*")) {
            unicode = StandardCharsets.UTF_16LE;
        } else if (head.startsWith("\u00fe\u00ff") || head.matches("(?s)\0[^\0]\0[^\0].*")) {
            unicode = StandardCharsets.UTF_16BE;
        }
        String mark = new String("\ufeff".getBytes(unicode), StandardCharsets.ISO_8859_1);
        byteOrderMark = head.startsWith(mark) ? mark.length() : 0;
        assumed = !isIn(unicode);
        charset = assumed ? Charset.forName("windows-1252") : unicode;
        if (assumed) {
            read(this::refuseBinary);
        }
    }

    public static TextSource of(Path file, int largest) {
        Require.that(!Files.isDirectory(file), "file", file + " is a folder, not a file.");
        String tooLarge = file + " is larger than the limit of " + (largest >> 20) + " MB.";
        try {
            Require.that(Files.size(file) <= largest, "file", tooLarge);
            if (Files.isRegularFile(file)) {
                return new TextSource(file.toString(), () -> Files.newInputStream(file));
            }
            // A pipe can be read only once.
            try (InputStream stream = Files.newInputStream(file)) {
                byte[] all = stream.readNBytes(largest + 1);
                Require.that(all.length <= largest, "file", tooLarge);
                return of(all, file.toString());
            }
        } catch (IOException e) {
            throw TextFiles.cannot("read", file, e);
        }
    }

    /** {@code name} is what messages call the text. */
    public static TextSource of(byte[] bytes, String name) {
        try {
            return new TextSource(name, () -> new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
    }

    /** Whether the text is not Unicode, so that its encoding had to be assumed. */
    public boolean assumed() {
        return assumed;
    }

    public <T> T read(Pass<T> pass) {
        try (InputStream stream = bytes.open()) {
            stream.readNBytes(byteOrderMark);
            return pass.over(new InputStreamReader(stream, charset));
        } catch (IOException e) {
            throw TextFiles.cannot("read", name, e);
        } catch (UncheckedIOException e) {
            throw TextFiles.cannot("read", name, e.getCause());
        }
    }

    public String content() {
        return read(text -> {
            StringWriter all = new StringWriter();
            text.transferTo(all);
            return all.toString();
        });
    }

    private boolean isIn(Charset unicode) throws IOException {
        try (InputStream stream = bytes.open()) {
            return refuseBinary(new InputStreamReader(stream, unicode.newDecoder()));
        } catch (CharacterCodingException notUnicode) {
            return false;
        }
    }

    private boolean refuseBinary(Reader text) throws IOException {
        char[] buffer = new char[8192];
        for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
            for (int i = 0; i < length; i++) {
                if (buffer[i] == 0) {
                    throw new InvalidInputException(
                            "file", name + " is not a text file, or is damaged. Save it as UTF-8 text.");
                }
            }
        }
        return true;
    }

    private void refuseOtherFormats(String head) {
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
