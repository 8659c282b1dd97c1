package io.fitq.config;

import io.fitq.session.InvalidSettingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.reader.StreamReader;

/** Decodes a YAML file, and names the line of whatever is not text. */
final class YamlText {
  /** More than the parser's own limit of three million characters can take up. */
  private static final int MOST_BYTES = 16 * 1024 * 1024;

  private static final Pattern LINE_END = Pattern.compile("\\r\\n?|\\n");

  private YamlText() {}

  static String read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    }
    if (bytes.length > MOST_BYTES) {
      throw new InvalidSettingException("config file " + file + " is larger than 16 MiB");
    }
    Charset charset = Charset.forName(encoding(bytes));
    CharBuffer decoded = CharBuffer.allocate(bytes.length);
    boolean broken = charset.newDecoder().decode(ByteBuffer.wrap(bytes), decoded, true).isError();
    String text = decoded.flip().toString();
    // The line itself is not quoted, since it may hold a password.
    if (broken) {
      throw fault(
          file,
          text,
          "a character is not valid "
              + charset
              + "; the file seems to be in another encoding, such as Windows-1252, so save it as UTF-8");
    }
    // Old DOS tools end a file with Ctrl-Z.
    text = text.replaceFirst("\\x1A\\z", "");
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      if (!StreamReader.isPrintable(text.codePointAt(i))) {
        throw fault(
            file,
            text.substring(0, i),
            "it holds the control character U+%04X; remove it".formatted(text.codePointAt(i)));
      }
    }
    return text;
  }

  /** As in YAML 1.2: by the byte-order mark, or by the zeros around a first letter in ASCII. */
  private static String encoding(byte[] bytes) {
    String start = HexFormat.of().formatHex(Arrays.copyOf(bytes, Math.min(4, bytes.length)));
    if (start.matches("0000feff|000000..")) {
      return "UTF-32BE";
    }
    if (start.matches("fffe0000|..000000")) {
      return "UTF-32LE";
    }
    if (start.matches("(feff|00).*")) {
      return "UTF-16BE";
    }
    return start.matches("(fffe|..00).*") ? "UTF-16LE" : "UTF-8";
  }

  private static InvalidSettingException fault(Path file, String before, String cause) {
    long line = LINE_END.matcher(before).results().count() + 1;
    return new InvalidSettingException(file + ", line " + line + ": " + cause);
  }
}
