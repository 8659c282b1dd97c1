package io.fitq.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.fitq.model.Description;
import io.fitq.model.FeatureScale;
import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FeaturesTest {
  private static final Description FULL =
      new Description(
          List.of(),
          IntStream.range(0, 256).boxed().collect(Collectors.toMap(i -> "x" + i, i -> 1.0)));
  private static final Description OTHER = priced(1);

  @Test
  void theLibraryRefusesItemsThatTogetherNameTooMany() {
    CatalogItem full = item("full", FULL);
    CatalogItem other = item("other", OTHER);
    Catalog catalog = Catalog.of(List.of(full));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Catalog.of(List.of(full, other)))
        .withMessageContaining("256 features");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> catalog.with(other))
        .withMessageContaining("256 features");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Recommender.start(Settings.defaults(), Map.of("a", FULL, "b", OTHER)))
        .withMessageContaining("256 features");
    assertThat(catalog.without("full").with(other).ids()).containsExactly("other");
    assertThat(catalog.with(item("full", OTHER)).with(other).ids()).hasSize(2);
  }

  @Test
  void anItemIsWeighedOnceUntilItIsDescribedAnew() {
    Description dear = priced(3);
    FeatureScale scale = FeatureScale.of(List.of(OTHER, dear));

    assertThat(scale.weights("a", dear)).isSameAs(scale.weights("a", dear));
    assertThat(scale.weights("a", dear).value(0)).isEqualTo(1);
    assertThat(scale.weights("a", OTHER).value(0)).isEqualTo(-1);
  }

  private static Description priced(double price) {
    return new Description(List.of(), Map.of("price", price));
  }

  private static CatalogItem item(String id, Description description) {
    return new CatalogItem(id, Item.of(1, 0), null, description);
  }
}
