package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BankFileTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c,d\n1.1,-0.7,0.2,0.95\n0.3,2,0,1\n",
        "id,a1,d,g,u\n1,1.1,0.77,0.2,0.95\n2,0.3,-0.6,0,1\n",
        "\"\",\"a\",\"b\",\"g\",\"u\"\n\"1\",1.1,-0.7,0.2,0.95\n\"2\",0.3,2,NA,NA\n",
        "ID;Discrimination;Difficulty;Guessing;Slipping\n1;1,1;-0,7;0,2;0,95\n2;0,3;2;0;1\n",
        "id,a,b,c,d,se_a,se_b,answers\n1,1.1,-0.7,0.2,0.95,0.1,0.1,50\n2,0.3,2,0,1,,0.1,50\n",
        "[{\"a\":1.1,\"b\":-0.7,\"c\":0.2,\"d\":0.95},{\"discrimination\":0.3,\"difficulty\":2}]"
      })
  void readsEveryLayoutToTheSameItems(String text) {
    Sample sample = new Sample(text);
    assertThat(sample.bank())
        .containsExactly(
            new CatalogItem("1", new Item(1.1, -0.7, 0.2, 0.95), null),
            new CatalogItem("2", Item.of(0.3, 2), null));
    assertThat(sample.notes).isEmpty();
  }

  @Test
  void scalesTheSlopeAndNotTheDifficulty() {
    assertThat(BankFile.read(new Sample("id,a1,d,Group\nq,2,1,verbs").source(), 1.702))
        .containsExactly(new CatalogItem("q", Item.of(3.404, -0.5), "verbs"));
  }

  @Test
  void saysWhatItAssumesAndPassesOver() {
    Sample sample = new Sample("id,b,author\nq,1,bo");
    assertThat(sample.bank()).containsExactly(new CatalogItem("q", Item.of(1, 1), null));
    assertThat(String.join("\n", sample.notes)).contains("'author'", "a = 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          a,b/1,0/0,1               | line 3: item '2': slope (a)
          a1,d/0,1                  | line 2: item '1': slope (a)
          a,b,c,d/1,0,0.6,0.6       | line 2: item '1': floor (c) and ceiling (d)
          id,b/q,0/q,1              | line 3: id 'q' is also on line 2
          a,b/NA,0                  | line 2: column 'a' must be a number
          a,d/1,0                   | line 1: no column gives the difficulty
          a,b,d,u/1,0,1,1           | a ceiling or an intercept
          a1,a2,d/1,1,0             | second dimension
          discrimnation,b/2,0       | 'discrimnation' is not used
          a,b,guesing/2,0,0.2       | 'guesing' is not used
          a,b                       | it has no items
          """)
  void refusesABadCatalog(String lines, String message) {
    assertThatThrownBy(new Sample(lines.replace('/', '\n'))::bank)
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(message);
  }

  @Test
  void listsRowsThatLeaveTheirCurveOpen() {
    String text = "id,a,b,c,d,se_a,se_b,answers\nq,2,1,0.2,1,0.25,0.5,9\n'=r,NA,,0,1,,NA,0\n";
    assertThat(BankFile.listed(new Sample(text).source(), 2, () -> true))
        .containsExactly(
            new ListedItem("q", 4.0, 1.0, 0.2, 1, 0.5, 0.5, null),
            new ListedItem("=r", null, null, 0, 1, null, null, null));
    assertThatThrownBy(new Sample(text)::bank).hasMessageContainingAll("line 3", "learnItems");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"id\nq\n", "```csv\nid\nq\n```\n", "Item,title\nq,Soup\n", "{\"id\":\"q\"}"})
  void listsIdsAlone(String text) {
    assertThat(BankFile.listed(new Sample(text).source(), 1, () -> true))
        .containsExactly(new ListedItem("q", null, null, 0, 1, null, null, null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,dificulty\nq,1", "id,hardness\nq,\nr,1", "id,a,d\nq,1,1", "q\nr"})
  void doesNotTakeAKnownCatalogForAnUnknownOne(String text) {
    assertThatThrownBy(() -> BankFile.listed(new Sample(text).source(), 1, () -> true))
        .isInstanceOf(BadFileException.class);
  }

  @Test
  void refusesAPlainCatalogWithoutAskingWhetherCurvesMayBeOpen() {
    Source source = new Sample("id,b\nq,0\nr,x").source();

    assertThatThrownBy(() -> BankFile.listed(source, 1, () -> fail("it was asked")))
        .isInstanceOf(BadFileException.class);
  }

  @Test
  void writesIdsThatSpreadsheetsShowAsTextAndReadsThemBack() {
    List<String> ids = List.of("=1+1", "'=1+1", "-5", "@a", "+b", "a;=b", "a,\"b\"", "'tis", "NA");
    StringWriter text = new StringWriter();
    CsvOutput csv = new CsvOutput(text, List.of("id", "b"));
    ids.forEach(id -> csv.row(id, -0.5));
    assertThat(text.toString().lines())
        .contains("'=1+1,-0.5", "\"a;=b\",-0.5")
        .noneMatch(line -> line.matches("\"?[=+@-].*"));
    assertThat(new Sample(text.toString()).bank().stream().map(CatalogItem::id)).isEqualTo(ids);
  }
}
