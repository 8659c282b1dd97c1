package io.fitq.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.files.BankFile;
import io.fitq.files.Hints;
import io.fitq.files.Source;
import io.fitq.items.ItemBelief;
import io.fitq.items.LearntItem;
import io.fitq.selection.ListedItem;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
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
    Source source = new Source("csv", () -> new ByteArrayInputStream(bytes), new Hints(1), n -> {});

    assertThat(csv.toString())
        .startsWith("id,a,b,c,d,se_a,se_b,answers,group\n'=q2,")
        .contains("q10,2,1,0,1,,,9,g");
    assertThat(BankFile.listed(source, 1))
        .containsExactly(
            new ListedItem("=q2", 1.235, -0.9876, 0, 1, 0.123, 0.0543, null), UNKNOWN, KNOWN);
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
