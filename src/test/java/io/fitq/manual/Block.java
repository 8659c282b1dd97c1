package io.fitq.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A fenced block of a page. {@code shown} is the text block right after it, or empty. */
public record Block(String place, String language, String text, String shown) {
  private static final String FENCE = "```";

  /** Reads a page's blocks, and refuses code that is set off in any other way. */
  public static List<Block> allOf(Path page) throws IOException {
    List<String> lines = Files.readAllLines(page);
    List<Block> blocks = new ArrayList<>();
    boolean afterCommands = false;
    for (int at = 0; at < lines.size(); at++) {
      String line = lines.get(at);
      String place = page + ":" + (at + 1);
      if (!line.startsWith(FENCE)) {
        assertThat(line)
            .as("%s: code must be fenced with ``` at the margin", place)
            .doesNotContain(FENCE, "~~~")
            .doesNotMatch("( {4}|\t).*");
        afterCommands &= line.isBlank();
        continue;
      }
      List<String> rest = lines.subList(at + 1, lines.size());
      int length = rest.indexOf(FENCE);
      assertThat(length).as("%s: the block is not closed", place).isNotNegative();
      String language = line.substring(FENCE.length());
      String text = String.join("\n", rest.subList(0, length));
      if (afterCommands && language.equals("text")) {
        Block commands = blocks.remove(blocks.size() - 1);
        blocks.add(new Block(commands.place, commands.language, commands.text, text));
      } else {
        blocks.add(new Block(place, language, text, ""));
      }
      afterCommands = language.equals("sh");
      at += length + 1;
    }
    return blocks;
  }
}
