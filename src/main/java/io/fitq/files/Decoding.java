package io.fitq.files;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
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
    InputStream in = new BufferedInputStream(marked);
    if (showsUtf8(peek(in))) {
      source.note("it is read as UTF-8, which it evidently is, and not as " + declared);
      return reader(in, StandardCharsets.UTF_8);
    }
    return reader(in, declared);
  }

  /** Java's own gzip stream passes over whatever follows a member and is no whole header. */
  private static InputStream unzipped(InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    byte[] start = peek(in);
    return GzipCompressorInputStream.matches(start, start.length)
        ? GzipCompressorInputStream.builder()
            .setInputStream(in)
            .setDecompressConcatenated(true)
            .get()
        : in;
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(SAMPLE_BYTES);
    byte[] start = in.readNBytes(SAMPLE_BYTES);
    in.reset();
    return start;
  }

  /** Text in a code page is almost never valid UTF-8 once it goes beyond ASCII. */
  private static boolean showsUtf8(byte[] start) {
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
