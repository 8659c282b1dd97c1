package io.fitq.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.files.BankFile;
import io.fitq.files.ReadOptions;
import io.fitq.files.Source;
import io.fitq.items.Appeal;
import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.items.Votes;
import io.fitq.items.Votes.Meetings;
import io.fitq.selection.ListedItem;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CatalogTableTest {
  private static final ListedItem KNOWN = new ListedItem("q10", 2.0, 1.0, 0, 1, null, null, "g");
  private static final ListedItem UNKNOWN = ListedItem.unknown("Total");
  private static final LearntItem LEARNT =
      new LearntItem(new ItemBelief(1.23456, -0.98765, 0.12345, 0.05432, 0.5), 700, false);

  private final CatalogTable table =
      new CatalogTable(
          Map.of("q10", KNOWN, "Total", UNKNOWN),
          Map.of("q10", new LearntItem(LEARNT.belief(), 9, true), "=q2", LEARNT));

  @Test
  void anExportCanBeImportedWithEachItemOfItsKind() {
    StringWriter csv = new StringWriter();
    table.printCsv(new PrintWriter(csv));
    byte[] bytes = csv.toString().getBytes(StandardCharsets.UTF_8);
    Source source =
        new Source("csv", () -> new ByteArrayInputStream(bytes), new ReadOptions(1), n -> {});

    assertThat(csv.toString())
        .startsWith("id,a,b,c,d,se_a,se_b,answers,group\n'=q2,")
        .contains("q10,2,1,0,1,,,9,g");
    assertThat(BankFile.listed(source, 1, () -> true))
        .containsExactly(
            new ListedItem("=q2", 1.235, -0.9876, 0, 1, 0.123, 0.0543, null), UNKNOWN, KNOWN);
  }

  @Test
  void itemsWithVotesComeFirstByRankAndCanBeImportedAsHints() {
    ItemBelief vague = new ItemBelief(1, 0, 0.3, 1000, 0);
    Map<String, LearntItem> learnt =
        Map.of(
            "a",
                new LearntItem(
                    vague,
                    100,
                    false,
                    new Votes(1, List.of(new Meetings("z", 15, 20, 65))),
                    Appeal.NONE),
            "z",
                new LearntItem(
                    vague,
                    100,
                    false,
                    new Votes(1, List.of(new Meetings("a", 65, 20, 15))),
                    Appeal.NONE));
    CatalogTable ranked =
        new CatalogTable(Map.of("Total", UNKNOWN, "a", ListedItem.unknown("a")), learnt);
    StringWriter csv = new StringWriter();
    ranked.printCsv(new PrintWriter(csv));
    byte[] bytes = csv.toString().getBytes(StandardCharsets.UTF_8);
    Source source =
        new Source("csv", () -> new ByteArrayInputStream(bytes), new ReadOptions(1), n -> {});
    StringWriter listed = new StringWriter();
    ranked.listedOnly().printJson(new PrintWriter(listed));

    assertThat(csv.toString().lines())
        .containsExactly(
            "id,a,b,c,d,se_a,se_b,answers,rank,score,se_score,votes,apartFromNext",
            "z,1,-0.549,0,1,0.3,0.115,100,1,0.549,0.115,100,true",
            "a,1,0.549,0,1,0.3,0.115,100,2,-0.549,0.115,100,",
            "'Total,,,0,1,,,0,,,,,");
    assertThat(BankFile.listed(source, 1, () -> true))
        .contains(new ListedItem("z", 1.0, -0.549, 0, 1, 0.3, 0.115, null))
        .hasSize(3);
    assertThat(listed.toString()).contains("\"rank\":2,\"score\":-0.549").doesNotContain("\"z\"");
  }

  @Test
  void idsAreInTheOrderOfTheAlphabetAndOfTheirNumbers() {
    StringWriter csv = new StringWriter();
    new CatalogTable(Map.of(), Map.of("q10", LEARNT, "q9", LEARNT, "korma", LEARNT))
        .printCsv(new PrintWriter(csv));

    assertThat(csv.toString()).containsSubsequence("korma", "q9", "q10");
  }

  @Test
  void itNamesTheItemsThatRunBackwards() {
    assertThat(table.warning()).endsWith(": q10");
    assertThat(new CatalogTable(Map.of(), Map.of("q", LEARNT)).warning()).isNull();
  }
}
