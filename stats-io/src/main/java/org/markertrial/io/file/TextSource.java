package org.markertrial.io.file;

import com.glaforge.i18n.io.CharsetToolkit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.markertrial.api.internal.Require;

/** Text in any of the encodings that users have. It can be read many times, without being kept in memory. */
public final class TextSource {
    public static final int LARGEST = 1 << 29;
    public static final Charset WESTERN = Charset.forName("windows-1252");

    /** The toolkit never looks at the last six bytes that it is given. */
    private static final int PADDING = 6;

    private final String name;
    private final Bytes bytes;
    private final Charset charset;
    private final int byteOrderMark;

    private interface Bytes {
        InputStream open() throws IOException;
    }

    /** One reading of the text, from its start. */
    public interface Pass<T> {
        T over(Reader text) throws IOException;
    }

    private TextSource(String name, Bytes bytes, int size) throws IOException {
        this.name = name;
        this.bytes = bytes;
        byte[] all = new byte[size + PADDING];
        try (InputStream stream = bytes.open()) {
            stream.readNBytes(all, 0, size);
        }
        OtherFormats.refuseKnown(name, all);
        // The toolkit knows UTF-16 only by its mark, which R and iconv leave out.
        CharsetToolkit toolkit = new CharsetToolkit(
                all,
                all[0] == 0
                        ? StandardCharsets.UTF_16BE
                        : size > 1 && all[1] == 0 ? StandardCharsets.UTF_16LE : WESTERN);
        toolkit.setEnforce8Bit(true);
        charset = toolkit.guessEncoding();
        byteOrderMark = toolkit.getBomSize();
        OtherFormats.refuseBinary(name, new InputStreamReader(new ByteArrayInputStream(all, 0, size), charset));
    }

    public static TextSource of(Path file, int largest) {
        Require.that(!Files.isDirectory(file), "file", file + " is a folder, not a file.");
        String tooLarge = file + " is larger than the limit of " + (largest >> 20) + " MB.";
        try {
            Require.that(Files.size(file) <= largest, "file", tooLarge);
            if (Files.isRegularFile(file)) {
                return new TextSource(file.toString(), () -> Files.newInputStream(file), (int) Files.size(file));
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
            return new TextSource(name, () -> new ByteArrayInputStream(bytes), bytes.length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String name() {
        return name;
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
}
