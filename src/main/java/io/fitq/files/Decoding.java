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
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Turns a file's bytes into text. */
final class Decoding {
  /**
   * Stands for bytes that the encoding cannot explain. They are an error only in a cell that is
   * used, so a code page matters only where it would change the result.
   */
  static final char UNDECODABLE = '\uFFFF';

  private static final int SIGNATURE_BYTES = 4;
  private static final int SAMPLE_BYTES = 64 * 1024;

  /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
  private static final List<Map.Entry<String, String>> MARKS =
      List.of(
          Map.entry("efbbbf", "UTF-8"),
          Map.entry("fffe0000", "UTF-32LE"),
          Map.entry("0000feff", "UTF-32BE"),
          Map.entry("fffe", "UTF-16LE"),
          Map.entry("feff", "UTF-16BE"));

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "504b0304", "a spreadsheet or a zip archive; save it as CSV",
          "d0cf11e0", "an Excel workbook; save it as CSV",
          "50415231", "a Parquet file; export it as CSV");

  private Decoding() {}

  static Reader text(Source source, InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(unzipped(bytes), SAMPLE_BYTES);
    byte[] start = in.readNBytes(SIGNATURE_BYTES);
    in.unread(start);
    String signature = HexFormat.of().formatHex(start);
    for (Map.Entry<String, String> kind : NOT_TEXT.entrySet()) {
      if (signature.startsWith(kind.getKey())) {
        throw source.error("it is " + kind.getValue());
      }
    }
    for (Map.Entry<String, String> mark : MARKS) {
      if (signature.startsWith(mark.getKey())) {
        in.readNBytes(mark.getKey().length() / 2);
        return reader(in, Charset.forName(mark.getValue()));
      }
    }
    Charset declared = source.hints().encoding();
    if (declared == null) {
      return reader(in, unmarked(signature));
    }
    // One flag serves both of a command's files, and it may be right for only one.
    if (!declared.equals(StandardCharsets.UTF_8) && showsUtf8(in)) {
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

  /** Headers begin in ASCII, so UTF-16 shows as every other byte being zero. */
  private static Charset unmarked(String signature) {
    if (signature.matches("((?!00)..00){2}")) {
      return StandardCharsets.UTF_16LE;
    }
    return signature.matches("(00(?!00)..){2}")
        ? StandardCharsets.UTF_16BE
        : StandardCharsets.UTF_8;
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
