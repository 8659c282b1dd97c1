package io.fitq.streams;

import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.PublishedItems;
import io.fitq.cluster.TopicReader;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.selection.Catalog;
import io.fitq.selection.ListedItem;
import io.fitq.session.Scale;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.state.ProfileCensus;
import io.fitq.state.ScaleLayout;
import io.fitq.step.ItemLearning;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps stored profiles and learnt items from being read on another {@link Scale} than their own.
 * Each trait's scale is recorded in a topic, so that an instance with an empty disk knows it too.
 * The stored state is read only if a scale seems to have changed, or none is recorded.
 */
public final class ScaleGuard {
  private static final String NEW_NAME =
      "For other units, give the trait a new name, in the events too: it starts empty, and the old"
          + " profiles expire.";

  private final Connection connection;
  private final Traits traits;
  private final InternalTopics internal;

  public ScaleGuard(Connection connection, Traits traits) {
    this.connection = connection;
    this.traits = traits;
    this.internal = new InternalTopics(connection);
  }

  /** Throws {@link ClusterException} if these rows would change the scale of what is stored. */
  public void checkImport(
      String trait, Settings settings, Collection<ListedItem> rows, boolean merges) {
    Map<String, ListedItem> before = rows(trait);
    Map<String, ListedItem> after = new HashMap<>(merges ? before : Map.of());
    rows.forEach(row -> after.put(row.id(), row));
    String change = Scale.of(settings).misreadWith(placed(before.values()), placed(after.values()));
    if (change != null
        && connection.isVisible(internal.changelog())
        && holders(census()).contains(trait)) {
      throw new ClusterException(
          ("trait %s has profiles or learnt items on another scale than this catalog's: %s. %s If"
                  + " the units are the same, add --same-units. Nothing was imported")
              .formatted(trait, change, NEW_NAME));
    }
  }

  /** Records the traits' scales; throws {@link ClusterException} if one would be misread. */
  void admit() {
    String topic = internal.ensureScales();
    Map<String, Scale> recorded = read(topic);
    Set<String> names = new TreeSet<>(recorded.keySet());
    names.addAll(traits.byName().keySet());
    Map<String, Scale> changed = new HashMap<>();
    for (String name : names) {
      Settings today = traits.find(name);
      if (today != null && today.keepsProfiles() && !Scale.of(today).equals(recorded.get(name))) {
        changed.put(name, Scale.of(today));
      }
    }
    if (changed.keySet().stream().anyMatch(name -> isSuspect(name, of(name, recorded)))) {
      checkStored(recorded);
    }
    if (!changed.isEmpty()) {
      write(topic, changed);
    }
  }

  private boolean isSuspect(String name, List<Scale> recorded) {
    return recorded.isEmpty() || objection(name, recorded) != null;
  }

  /** Formats 1 and 2 recorded no scales, so there the settings of stored sessions stand in. */
  private void checkStored(Map<String, Scale> recorded) {
    ProfileCensus census = census();
    for (String trait : holders(census)) {
      List<Scale> earlier = of(trait, recorded);
      if (earlier.isEmpty()) {
        earlier = census.settingsOf(trait).stream().map(Scale::of).toList();
      }
      String objection = objection(trait, earlier);
      if (objection != null) {
        throw new ClusterException(objection);
      }
    }
  }

  /** Returns null if today's settings can read one of these scales, or if there is none. */
  private @Nullable String objection(String trait, List<Scale> earlier) {
    Settings today = traits.find(trait);
    if (today == null || !today.keepsProfiles() || earlier.isEmpty()) {
      return null;
    }
    Scale now = Scale.of(today);
    if (earlier.contains(now)) {
      return null;
    }
    boolean plain =
        now.kind() == Scale.Kind.PLAIN
            && earlier.stream().allMatch(was -> was.kind() == Scale.Kind.PLAIN);
    Catalog catalog = placed(plain ? List.of() : rows(trait).values());
    String objection = null;
    for (Scale was : earlier) {
      String change = was.on(catalog).misreadOn(now.on(catalog));
      if (change == null || was.name().equals(today.find(Setting.SAME_UNITS_AS).orElse(null))) {
        return null;
      }
      objection =
          ("trait %s has profiles or learnt items that would be read on another scale than their"
                  + " own: %s. Go back to the earlier settings. %s If the units are the same, set"
                  + " %s: %s on the trait")
              .formatted(trait, change, NEW_NAME, Setting.SAME_UNITS_AS.key(), was.name());
    }
    return objection;
  }

  private static List<Scale> of(String trait, Map<String, Scale> recorded) {
    Scale scale = recorded.getOrDefault(trait, recorded.get(Traits.ANY));
    return scale == null ? List.of() : List.of(scale);
  }

  private ProfileCensus census() {
    ProfileCensus census = new ProfileCensus(traits);
    TopicReader.readAll(
        connection, internal.changelog(), record -> census.add(record.key(), record.value()));
    return census;
  }

  /** Returns the traits that have a profile or a learnt item. */
  private Set<String> holders(ProfileCensus census) {
    Set<String> holders = census.traits();
    String estimates = connection.topics().name(RecordType.ITEM_ESTIMATE);
    if (connection.isVisible(estimates)) {
      Map<ItemKey, String> learnt = new HashMap<>();
      TopicReader.readAll(
          connection,
          estimates,
          record -> {
            ItemKey key = ItemKey.of(record.key());
            if (key != null) {
              learnt.compute(key, (same, old) -> record.value() == null ? null : key.trait());
            }
          });
      holders.addAll(learnt.values());
    }
    return holders;
  }

  /** The features have no say in a scale, and the topic may hold more than a catalog takes. */
  private static Catalog placed(Collection<ListedItem> rows) {
    return ItemLearning.placed(
        rows.stream().map(row -> row.with(Description.NONE, Beliefs.NONE)).toList());
  }

  private Map<String, ListedItem> rows(String trait) {
    return new PublishedItems(connection, trait).rowsIfAny();
  }

  private Map<String, Scale> read(String topic) {
    Map<String, Scale> scales = new HashMap<>();
    TopicReader.readAll(
        connection,
        topic,
        record -> {
          if (record.key() != null) {
            scales.compute(
                new String(record.key(), StandardCharsets.UTF_8),
                (trait, old) -> record.value() == null ? null : ScaleLayout.read(record.value()));
          }
        });
    return scales;
  }

  private void write(String topic, Map<String, Scale> scales) {
    Cluster cluster = connection.cluster();
    try (Producer<byte[], byte[]> producer = cluster.producer(Map.of())) {
      scales.forEach(
          (trait, scale) -> {
            byte[] key = trait.getBytes(StandardCharsets.UTF_8);
            ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(topic, key, ScaleLayout.write(scale));
            cluster.explained(() -> Cluster.await(producer.send(record)));
          });
    }
  }
}
