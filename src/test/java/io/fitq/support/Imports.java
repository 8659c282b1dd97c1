package io.fitq.support;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.Connection;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.util.List;

/** Imports catalogs of known items. */
public final class Imports {
  private Imports() {}

  /** Returns how many items the import removed. */
  public static int known(Connection connection, String trait, List<CatalogItem> items) {
    return new CatalogPublisher(connection, trait)
        .publish(items.stream().map(ListedItem::of).toList(), others -> true);
  }
}
