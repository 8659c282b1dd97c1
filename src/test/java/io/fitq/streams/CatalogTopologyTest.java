package io.fitq.streams;

import static io.fitq.support.Events.NO;
import static io.fitq.support.Events.SKIP;
import static io.fitq.support.Events.START;
import static io.fitq.support.Events.YES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fitq.support.Reply;
import io.fitq.support.Warnings;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogTopologyTest {
  @AutoClose private final Driver fitq = new Driver("CATALOG=true", "EPSILON=0.1");

  @Test
  void neverUsesHalfOfAnImport() {
    fitq.importItem("default/far", "{'b':3}");
    assertThat(fitq.send("ada", START).reason()).isEqualTo("CATALOG_NOT_READY");
    fitq.endImport("default");
    fitq.importItem("default/far", null);
    assertThat(fitq.send("ada", START).itemId()).isEqualTo("far");
    fitq.importItem("default/near", "{'b':0}");
    assertThat(fitq.send("bob", START).itemId()).isEqualTo("far");
    fitq.endImport("default");
    assertThat(fitq.send("eve", START).itemId()).isEqualTo("near");
    assertThat(fitq.send("eve", SKIP).outcome()).isEqualTo("BANK_EXHAUSTED");
  }

  @Test
  void threeItemsExhaustTheBankAndNoneCountsTwice() {
    importItemsAt(-1, 0, 1);
    assertThat(fitq.send("ada", START).itemId()).isEqualTo("i0");
    fitq.send("ada", YES);
    assertThat(fitq.send("ada", "{'response':true,'itemId':'i0'}").reason()).isEqualTo("DUPLICATE");
    assertThat(fitq.send("ada", "{'response':true,'itemId':'i9'}").reason())
        .isEqualTo("UNKNOWN_ITEM");
    fitq.send("ada", NO);
    Reply end = fitq.send("ada", YES);
    assertThat(end.outcome()).isEqualTo("BANK_EXHAUSTED");
    assertThat(end.responses()).isEqualTo(3);
    assertThat(end.estimate().get("certified").asBoolean()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {"{'b':3}", "null"},
      nullValues = "null")
  void aPendingItemCountsAsItWasAsked(String edit) {
    importItemsAt(0, 2);
    fitq.send("ada", START);
    fitq.editItem("default/i0", edit);
    fitq.send("ada", "{'response':true,'itemId':'i0'}");
    assertThat(fitq.send("ada", NO).estimate().get("estimate").asDouble())
        .isCloseTo(1, within(1e-6));
    assertThat(fitq.send("bob", START).itemId()).isEqualTo("i2");
  }

  @Test
  void skipsAndReportsInvalidRecords() {
    importItemsAt(2);
    fitq.editItem("default/flat", "{'a':0,'b':0}");
    fitq.editItem("default/noise", "garbage");
    fitq.editItem("no-trait", "{'b':0}");
    fitq.editItem("default/", "{'b':0}");
    assertThat(fitq.heard.skippedItems).hasValue(4);
    assertThat(fitq.send("ada", START).itemId()).isEqualTo("i2");
  }

  @Test
  void theRowsOfATraitThatNoLongerLearnsItemsCostOneWarning() {
    try (Warnings warnings = new Warnings(CatalogProcessor.class.getName())) {
      for (int row = 0; row < 30; row++) {
        fitq.editItem("removed/q" + row, "{'group':'open'}");
      }
      assertThat(warnings.lines()).singleElement().asString().contains("removed", "learnItems");
      assertThat(fitq.heard.skippedItems).hasValue(30);
    }
  }

  @Test
  void deletingTheMarkerWithdrawsTheCatalog() {
    importItemsAt(0);
    fitq.editItem("default/", null);
    assertThat(fitq.send("ada", START).reason()).isEqualTo("CATALOG_NOT_READY");
    fitq.endImport("default");
    assertThat(fitq.send("ada", START).itemId()).isEqualTo("i0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CATALOG=true", "LEARN_ITEMS=true"})
  void aRowPastTheLimitOfFeaturesIsSkippedButAnImportMayRenameThemAll(String setting) {
    try (Driver own = new Driver("RULE=track", setting);
        Warnings warnings = new Warnings(CatalogProcessor.class.getName())) {
      own.importItem("default/old", withFeatures("a", 256, 2));
      own.importItem("default/late", withFeatures("b", 1, 0));
      own.endImport("default");
      own.editItem("default/later", withFeatures("c", 1, 0));
      assertThat(own.heard.skippedItems).hasValue(2);
      assertThat(warnings.lines()).hasSize(2).allMatch(line -> line.contains("256 features"));
      assertThat(own.send("ada", START).itemId()).isEqualTo("old");

      own.importItem("default/new", withFeatures("d", 256, 2));
      own.importItem("default/old", null);
      own.endImport("default");
      own.editItem("default/new", withFeatures("e", 256, 2));
      assertThat(own.heard.skippedItems).hasValue(2);
      assertThat(own.send("bob", START).itemId()).isEqualTo("new");
    }
  }

  private static String withFeatures(String prefix, int count, int difficulty) {
    return IntStream.range(0, count)
        .mapToObj(i -> "'" + prefix + i + "':1")
        .collect(Collectors.joining(",", "{'b':" + difficulty + ",'features':{", "}}"));
  }

  private void importItemsAt(int... difficulties) {
    for (int b : difficulties) {
      fitq.importItem("default/i" + b, "{'b':" + b + "}");
    }
    fitq.endImport("default");
  }
}
