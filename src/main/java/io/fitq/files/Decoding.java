package io.fitq.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Turns a file's bytes into text. */
final class Decoding {
  /**
   * Stands for bytes that the encoding cannot explain. They are an error only in a cell that is
   * used, so a code page matters only where it would change the result.
   */
  static final char UNDECODABLE = '\uFFFF';

  private static final int SAMPLE_BYTES = 64 * 1024;

  private Decoding() {}

  /** A byte-order mark comes before --encoding, and without either the text is UTF-8. */
  static Reader text(Source source, InputStream bytes) throws IOException {
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(unzipped(bytes))
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    if (marked.hasBOM()) {
      return reader(marked, Charset.forName(marked.getBOMCharsetName()));
    }
    Charset declared = source.options().encoding();
    if (declared == null || declared.equals(StandardCharsets.UTF_8)) {
      return reader(marked, StandardCharsets.UTF_8);
    }
    // One flag serves both of a command's files, and it may be right for only one.
    PushbackInputStream in = new PushbackInputStream(marked, SAMPLE_BYTES);
    if (showsUtf8(in)) {
      source.note("it is read as UTF-8, which it evidently is, and not as " + declared);
      return reader(in, StandardCharsets.UTF_8);
    }
    return reader(in, declared);
  }

  private static InputStream unzipped(InputStream bytes) throws IOException {
    // GZIPInputStream looks for a further member only if it is told that bytes are waiting.
    PushbackInputStream in =
        new PushbackInputStream(bytes, 2) {
          @Override
          public int available() {
            return 1;
          }
        };
    byte[] start = in.readNBytes(2);
    in.unread(start);
    return HexFormat.of().formatHex(start).equals("1f8b") ? new GZIPInputStream(in) : in;
  }

  /** Text in a code page is almost never valid UTF-8 once it goes beyond ASCII. */
  private static boolean showsUtf8(PushbackInputStream in) throws IOException {
    byte[] start = in.readNBytes(SAMPLE_BYTES);
    in.unread(start);
    CharBuffer text = CharBuffer.allocate(start.length);
    boolean valid =
        !StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(start), text, false).isError();
    return valid && text.flip().chars().anyMatch(c -> c > Byte.MAX_VALUE);
  }

  private static Reader reader(InputStream in, Charset charset) {
    return new InputStreamReader(
        in,
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODABLE)));
  }
}
