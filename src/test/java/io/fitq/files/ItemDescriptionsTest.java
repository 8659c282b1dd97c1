package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.report.CatalogTable;
import io.fitq.selection.ListedItem;
import io.fitq.wire.Delivery;
import io.fitq.wire.Format;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tags, features and vectors, from a file through the topic and back into a file. */
class ItemDescriptionsTest {
  private static final Beliefs VECTOR = Beliefs.of(List.of(-0.1, 2.0), List.of(0.25, 0.5));
  private static final ListedItem FILM =
      ListedItem.unknown("f")
          .with(new Description(List.of("Film Noir", "1950"), Map.of("x_1", 0.5)), VECTOR);

  private static List<ListedItem> read(String text, String... featureColumns) {
    Source source = new Sample(text.replace("\\n", "\n")).source();
    source.options().featureColumns(List.of(featureColumns));
    return BankFile.listed(source, 1, () -> true);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,tags,x_1,x_2,vector,se_vector\nf,Film\u00A0Noir| 1950|,0.5,,-0.1|2,0.25|0.5",
        "ID;Tags;x_1;Vector;SE_vector\nf;['Film Noir ', 1950];0,5;-0,1|2;[0.25, 0.5]",
        """
        {"id":"f","tags":["Film Noir",1950],"x_1":0.5,"vector":[-0.1,2],"se_vector":[0.25,0.5]}"""
      })
  void everyWayOfWritingThemReadsAlike(String text) {
    assertThat(read(text, "x_*")).containsExactly(FILM);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      value = {
        "id,x_1\\na,1\\nb,NaN ^ line 3: column 'x_1' must be a finite number",
        "id,x_1\\na,1\\nb,1e999 ^ line 3: item 'b': the feature 'x_1' must be a finite",
        "id,x_1,vector\\na,1,1|2\\nb,1,1|2|3 ^ line 3: item 'b': vector has 3 numbers, but that on line 2 has 2",
        "id,x_1,features\\na,1,[1] ^ line 2: column 'features' must name its numbers",
        "id,tags\\na,p ^ --feature-columns x_* fits no column"
      })
  void aBadValueIsRefusedWithItsRow(String text, String message) {
    assertThatThrownBy(() -> read(text, "x_*")).hasMessageContaining(message);
  }

  @Test
  void theRowsOfACatalogShareTheLimitOnFeatures() {
    String rows =
        IntStream.rangeClosed(1, 300)
            .mapToObj(i -> "{\"id\":%d,\"features\":{\"f%d\":1}}\n".formatted(i, i))
            .collect(Collectors.joining());

    assertThatThrownBy(() -> read(rows)).hasMessageContainingAll("line 257", "256 features");
  }

  @Test
  void theySurviveTheTopicAndAnExport() {
    ListedItem awkward =
        new ListedItem("k", 1.0, 0.5, 0, 1, null, null, null)
            .with(new Description(List.of("=a|b", "NA"), Map.of("long", -3.7)), VECTOR);
    for (ListedItem row : List.of(FILM, awkward)) {
      for (Format format : Format.values()) {
        byte[] record = new RecordWriter(format, null, "fitq").write(row);
        assertThat(new RecordReader(null).row(row.id(), record, Delivery.NONE)).isEqualTo(row);
      }
    }
    CatalogTable table = new CatalogTable(Map.of("f", FILM, "k", awkward), Map.of());
    StringWriter csv = new StringWriter();
    table.printCsv(new PrintWriter(csv));
    StringWriter json = new StringWriter();
    table.printJson(new PrintWriter(json));

    assertThat(read(csv.toString())).containsExactly(FILM, awkward);
    assertThat(read(json.toString())).containsExactly(FILM, awkward);
  }
}
