package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A log, a wide table, a catalog and a configuration read alike however they were saved. */
class SavedAnyWayTest {
  private static final String SCORE = "score @log --bank @bank --config @config";
  private static final String CONFIG = "# Größe\ntraits:\n  default:\n    maxQuestions: 2\n";

  private static final List<UnaryOperator<String>> LAYOUTS =
      List.of(
          text -> text.replace(',', ';').replaceAll("(\\d)\\.(\\d)", "$1,$2"),
          text -> text.replace(',', '\t').replace("\n", "\r\n"),
          text -> "sep=|\n" + text.replace(',', '|').replace('\n', '\r'),
          text -> text.replaceAll("[^,\n]+", "\"$0\""),
          text -> "Results, spring term\nExported by the office\n\n" + text,
          text -> "Results,,,\n,,,\n" + text.replace("\n", "\n\n,,,\n"),
          text -> "\n".repeat(5000) + text,
          text -> header(text, line -> line.toUpperCase(Locale.ROOT)),
          text -> header(text, line -> line.toLowerCase(Locale.ROOT)));

  private Terminal terminal;
  private String expected;

  @BeforeEach
  void scorePlainFiles(@TempDir Path directory) {
    terminal = new Terminal(directory);
    terminal.write("bank", "id,a,b,c\n11,1.5,-1,0.2\n12,0.8,0.5,0.1\n13,2,1,0.25\n");
    terminal.write("log", "user,11,12,13\nZoë,1,0,\nbo,0,1,0\n");
    terminal.write("config", CONFIG);
    expected = terminal.output(SCORE);
    assertThat(expected).as("the configuration counts").contains("MAX_QUESTIONS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log  | user,item,response~Zoë,11,1~Zoë,12,0~bo,11,0~bo,12,1~bo,13,0
          log  | Student,problem_id,Correct~Zoë,11,1~Zoë,12,0~bo,11,0~bo,12,1~bo,13,0
          log  | person,11,12,13~Zoë,1,0,~bo,0,1,0
          log  | Name,11,12,13,Total~Zoë,1,0,,2~bo,0,1,0,2~Total,1,1,0,4
          bank | id,a,b,c~11,1.5,-1,0.2~12,0.8,0.5,0.1~13,2,1,0.25
          bank | componentid,Dscrmn,Dffclt,Gussng~13,2,1,0.25~11,1.5,-1,0.2~12,0.8,0.5,0.1
          """)
  void readsATableAlike(String name, String lines) {
    String text = lines.replace('~', '\n') + "\n";
    List<byte[]> forms = encoded(text);
    LAYOUTS.forEach(layout -> forms.add(layout.apply(text).getBytes(Charset.forName("UTF-8"))));
    assertAlike(name, forms, "");
  }

  @Test
  void readsACodePageOnRequestUnlessTheFileIsUtf8() {
    terminal.output(SCORE + " --encoding cp1252");
    assertThat(terminal.err).containsOnlyOnce("it is read as UTF-8");
    byte[] windows = "user,11,12,13\nZoë,1,0,\nbo,0,1,0\n".getBytes(Charset.forName("cp1252"));
    assertAlike("log", List.of(windows), " --encoding cp1252");
    assertThat(terminal.err).doesNotContain("UTF-8");
  }

  @Test
  void readsAConfigurationAlike() {
    List<byte[]> forms = new ArrayList<>();
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      forms.add(('\uFEFF' + CONFIG).getBytes(Charset.forName(name)));
    }
    for (String text :
        List.of(
            CONFIG.replace("\n", "\r\n\r\n"),
            CONFIG.replace('\n', '\r'),
            "# Title\n---\nTraits: {default: {MAXQUESTIONS: '2'}}\nHTTP: {Port: 0}")) {
      forms.add(text.getBytes(Charset.forName("UTF-8")));
    }
    assertAlike("config", forms, "");
  }

  private void assertAlike(String name, List<byte[]> forms, String flags) {
    for (int i = 0; i < forms.size(); i++) {
      terminal.write(name, forms.get(i));
      assertThat(terminal.output(SCORE + flags)).as("form " + i).isEqualTo(expected);
    }
  }

  private static List<byte[]> encoded(String text) {
    List<byte[]> forms = new ArrayList<>();
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      forms.add(('\uFEFF' + text).getBytes(Charset.forName(name)));
    }
    return forms;
  }

  private static String header(String text, UnaryOperator<String> change) {
    int end = text.indexOf('\n');
    return change.apply(text.substring(0, end)) + text.substring(end);
  }
}
