package io.fitq.streams;

import io.fitq.cluster.BrokerAge;
import io.fitq.cluster.Cluster;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.cluster.ErasableTopic;
import io.fitq.cluster.Topics;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.streams.runtime.ThreadDeaths;
import io.fitq.wire.Format;
import io.fitq.wire.KeyFormat;
import io.fitq.wire.RecordType;
import io.fitq.wire.SchemaRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.jspecify.annotations.Nullable;

/**
 * fitq as a part of your own Kafka Streams application. Close it when the application closes, and
 * first: closing frees a stream thread that waits for the schema registry.
 */
public final class FitqTopology implements AutoCloseable {
  private final Shared shared;
  private final CatchUpClock clock;
  private final @Nullable StageWatch watch;
  private final ThreadDeaths deaths = new ThreadDeaths(System::nanoTime);
  private final int partitions;
  private final int eventsTopicId;
  private final ErasableTopic changelog;
  private final List<StageTopology<?, ?>> stages = new ArrayList<>();

  FitqTopology(Connection connection, Traits traits, Observer observer) {
    traits.requireRules();
    HostChecks.requireRecentStreams(StreamsConfig.configDef().names());

    InternalTopics internal = new InternalTopics(connection);
    String events = connection.topics().name(RecordType.EVENT);
    connection.ensureTopics(RecordType.ESSENTIAL);
    TopicDescription description =
        connection
            .describe(events)
            .orElseThrow(() -> new ClusterException("topic " + events + " has just been deleted"));
    this.partitions = description.partitions().size();
    BrokerAge.check(connection.cluster(), description);
    this.eventsTopicId = InternalTopics.digestOfId(description);
    this.changelog = internal.ensure(events, partitions);
    for (RecordType type : List.of(RecordType.QUERY, RecordType.ESTIMATE, RecordType.REJECTION)) {
      RegistryWait.prepare(connection, type);
    }
    ProfileTopic profiles = ProfileTopic.leftOver(connection);
    if (traits.any(Settings::keepsProfiles)) {
      profiles = ProfileTopic.ensure(connection, internal.operators());
      new ScaleGuard(connection, traits).admit();

      RegistryWait.prepare(connection, RecordType.PROFILE);
    }
    this.clock = new CatchUpClock(connection.cluster(), events, internal.detour(), partitions);
    this.shared = Shared.of(connection, traits, clock, profiles, observer);
    try {
      for (Function<Shared, Stage<?, ?>> kind : Stages.ALL) {
        Stage<?, ?> stage = kind.apply(shared);
        if (traits.any(stage::serves)) {
          stages.add(internal.ensure(stage, partitions));
          stage.prepare();
        }
      }
      this.watch =
          stages.isEmpty()
              ? null
              : new StageWatch(
                  shared,
                  Set.of(events, internal.detour()),
                  partitions,
                  stages.stream().map(each -> each.stage().names()).toList());
    } catch (RuntimeException e) {
      clock.close();
      throw e;
    }
  }

  /** Starts from the properties that your {@code KafkaStreams} will get. */
  public static Builder builder(Map<?, ?> streamsProperties) {
    return new Builder(new Cluster(streamsProperties));
  }

  /** Returns the Streams properties that the fitq service runs with, for you to build on. */
  public static Map<String, Object> recommendedProperties() {
    return StreamsDefaults.properties();
  }

  /**
   * Returns the clients that fitq needs to survive a failed transaction. The recommended properties
   * name them, but a supplier that is passed to {@code KafkaStreams} overrides that, and Spring
   * always passes one.
   */
  public static KafkaClientSupplier clients() {
    return new StrictClients();
  }

  /** Returns your own supplier's clients, guarded as those of {@link #clients()} are. */
  public static KafkaClientSupplier clients(KafkaClientSupplier own) {
    return StrictClients.around(own);
  }

  /**
   * Returns the service's handler, for {@code KafkaStreams.setUncaughtExceptionHandler}. It
   * replaces a thread that dies, and shuts down only for an error that a new one would meet again.
   */
  public StreamsUncaughtExceptionHandler exceptionHandler() {
    return deaths;
  }

  /** Adds fitq's sources, stores and sinks. All their names start with {@code fitq-}. */
  public void addTo(StreamsBuilder builder) {
    SessionTopology.addTo(builder, shared, eventsTopicId, partitions, changelog, stages, watch);
  }

  @Override
  public void close() {
    shared.registryWait().abandon();
    deaths.close();
    clock.close();
    if (watch != null) {
      watch.close();
    }
  }

  Shared shared() {
    return shared;
  }

  int partitions() {
    return partitions;
  }

  /** The settings of the topology. The defaults are those of the service. */
  public static final class Builder {
    private final Cluster cluster;
    private final Map<String, Settings> traits = new HashMap<>();
    private String topicPrefix = Topics.DEFAULT_PREFIX;
    private int partitions = Topics.DEFAULT_PARTITIONS;
    private @Nullable Integer replicationFactor;
    private @Nullable Format format;
    private @Nullable SchemaRegistry registry;
    private Set<KeyFormat> keyFormats = Set.of(KeyFormat.STRING);
    private boolean copiesRejected;

    private Builder(Cluster cluster) {
      this.cluster = cluster;
    }

    /** Adds a trait. The name {@code *} serves all that have no settings of their own. */
    public Builder trait(String name, Settings settings) {
      traits.put(name, settings);
      return this;
    }

    /** Sets what the topics' names start with. The default is {@code fitq}. */
    public Builder topicPrefix(String prefix) {
      this.topicPrefix = prefix;
      return this;
    }

    /** Sets the partitions of the topics that have to be created. */
    public Builder partitions(int count) {
      this.partitions = count;
      return this;
    }

    /** Sets the replicas of the topics that have to be created. */
    public Builder replicationFactor(int count) {
      this.replicationFactor = count;
      return this;
    }

    /** Sets the format of the outputs. The default is Avro with a registry, and JSON without. */
    public Builder format(Format outputFormat) {
      this.format = outputFormat;
      return this;
    }

    /** Sets the schema registry through which Avro is read and written. */
    public Builder registry(SchemaRegistry schemaRegistry) {
      this.registry = schemaRegistry;
      return this;
    }

    /** Sets the formats in which the keys of events are read, as the setting keyFormat does. */
    public Builder keyFormats(Set<KeyFormat> formats) {
      this.keyFormats = Set.copyOf(formats);
      return this;
    }

    /** Sets whether a rejection holds its event's value, as the setting copyRejectedValues does. */
    public Builder copyRejectedValues(boolean copies) {
      this.copiesRejected = copies;
      return this;
    }

    /** Creates the missing topics and checks the others; throws {@link ClusterException}. */
    public FitqTopology connect() {
      Topics topics = new Topics(topicPrefix, partitions, replicationFactor);
      return new FitqTopology(
          Connection.of(cluster, topics, format, registry)
              .readingKeysAs(keyFormats)
              .copyingRejected(copiesRejected),
          traits(),
          Observer.NONE);
    }

    Traits traits() {
      Map<String, Settings> all = new HashMap<>(traits);
      all.putIfAbsent(Event.DEFAULT_TRAIT, traits.getOrDefault(Traits.ANY, Settings.defaults()));
      return Traits.of(all);
    }
  }
}
