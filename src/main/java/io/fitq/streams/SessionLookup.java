package io.fitq.streams;

import io.fitq.session.Profile;
import io.fitq.state.Handled;
import io.fitq.state.SessionReader;
import io.fitq.state.StoredFormatException;
import io.fitq.state.StoredSession;
import io.fitq.step.Evidence;
import io.fitq.step.Session;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import io.fitq.user.DigestLog;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyQueryMetadata;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads committed sessions and profiles from outside the stream threads, or says who holds them.
 */
public final class SessionLookup {
  /** The most responses whose history a look-up loads; more would crowd the service's heap. */
  public static final int HISTORY_LIMIT = 100_000;

  private static final int ATTEMPTS = 3;

  /** What a look-up found out. */
  public sealed interface Answer {}

  /** The session. If it is open and within {@link #HISTORY_LIMIT}, its history is in memory. */
  public record Found(Session session) implements Answer {}

  /** The profile. */
  public record FoundProfile(Profile profile) implements Answer {}

  /** The profile, and all that is remembered of the user's answers, in memory. */
  public record FoundAnswers(Profile profile, AnswerLog answers) implements Answer {}

  /** This instance holds the user's partition, and what was asked for is not in it. */
  public record Absent() implements Answer {}

  /** The stored session cannot be used, and waits for START or FORGET. */
  public record Damaged() implements Answer {}

  /** Another instance holds the user's partition. */
  public record Elsewhere(HostInfo owner) implements Answer {}

  /** Nothing can be said now: the partition is moving or being restored, or may have moved. */
  public record Unsettled() implements Answer {}

  private final KafkaStreams streams;
  private final Shared shared;
  private final BooleanSupplier inGroup;
  private final int partitions;
  private final @Nullable HostInfo self;

  SessionLookup(
      KafkaStreams streams,
      Shared shared,
      BooleanSupplier inGroup,
      int partitions,
      @Nullable HostInfo self) {
    this.streams = streams;
    this.shared = shared;
    this.inGroup = inGroup;
    this.partitions = partitions;
    this.self = self;
  }

  public Answer find(String userId, String trait) {
    return atOwner(userId, reader -> read(reader, userId, trait));
  }

  public Answer findProfile(String userId, String trait) {
    return atOwner(userId, reader -> unlessDamaged(() -> readProfile(reader, userId, trait)));
  }

  public Answer findAnswers(String userId, String trait) {
    return atOwner(userId, reader -> unlessDamaged(() -> readAnswers(reader, userId, trait)));
  }

  /** Returns the other instance that holds a user. Null means this one, or none for now. */
  public @Nullable HostInfo otherOwnerOf(String userId) {
    return unlessUnsettled(() -> Optional.ofNullable(ownerOf(userId)))
        .filter(owner -> !owner.equals(self))
        .orElse(null);
  }

  int partitionOf(String userId) {
    return Routing.homeOf(userId.getBytes(StandardCharsets.UTF_8), partitions);
  }

  boolean runs(int partition) {
    return shared.live().whileLive(partition, () -> true).isPresent();
  }

  /** Returns a partition's committed watermarks. It has none while it does not run here. */
  Handled committed(int partition) {
    return new Handled(
        key ->
            whileLive(partition, store -> Optional.ofNullable(store.get(key)))
                .flatMap(value -> value)
                .orElse(null));
  }

  private Answer atOwner(String userId, Function<SessionReader, Answer> read) {
    HostInfo owner = otherOwnerOf(userId);
    if (owner != null) {
      return new Elsewhere(owner);
    }
    return whileLive(
            partitionOf(userId),
            store -> {
              Answer answer = read.apply(new SessionReader(shared.settings(), store::get));
              return inGroup.getAsBoolean() ? answer : new Unsettled();
            })
        .orElseGet(Unsettled::new);
  }

  private <T> Optional<T> whileLive(
      int partition, Function<ReadOnlyKeyValueStore<Bytes, byte[]>, T> read) {
    return unlessUnsettled(
        () -> shared.live().whileLive(partition, () -> read.apply(storeOf(partition))));
  }

  private <T> Optional<T> unlessUnsettled(Supplier<Optional<T>> query) {
    try {
      return query.get();
    } catch (InvalidStateStoreException e) {
      return Optional.empty();
    } catch (IllegalStateException e) {
      // How Streams refuses a query once it has begun to close.
      if (streams.state().isRunningOrRebalancing()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private static Answer readProfile(SessionReader reader, String userId, String trait) {
    Profile profile = reader.loadProfile(userId, trait);
    return profile == null ? new Absent() : new FoundProfile(profile);
  }

  /** The answers lie under several keys, and a commit between two reads looks like damage. */
  private static Answer readAnswers(SessionReader reader, String userId, String trait) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      UserState state = reader.loadWithoutSession(userId, trait);
      Profile profile = state.profile();
      if (profile == null) {
        return new Absent();
      }
      try {
        AnswerLog answers = state.answers();
        return new FoundAnswers(
            profile, answers.withEntries(DigestLog.of(answers.entries().entries())));
      } catch (StoredFormatException e) {
        Profile now = reader.loadProfile(userId, trait);
        if (now != null && now.responses() == profile.responses()) {
          throw e;
        }
      }
    }
    return new Unsettled();
  }

  static Answer read(SessionReader reader, String userId, String trait) {
    return unlessDamaged(() -> readWhole(reader, userId, trait));
  }

  private static Answer unlessDamaged(Supplier<Answer> read) {
    try {
      return read.get();
    } catch (StoredFormatException e) {
      e.throwIfNewer();
      return new Damaged();
    }
  }

  /**
   * Reads a session and its history, which lie under several keys. A chunk never changes while its
   * session is open, so the history is sound if that session is still open afterwards.
   */
  private static Answer readWhole(SessionReader reader, String userId, String trait) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      StoredSession stored = reader.load(userId, trait);
      Session session = stored == null ? null : stored.session();
      if (session == null) {
        return new Absent();
      }
      if (!(session instanceof Session.Open open)
          || !(open.tally() instanceof Evidence)
          || open.tally().history().size() > HISTORY_LIMIT) {
        return new Found(session);
      }
      try {
        if (open.tally().usedItems().size() > HISTORY_LIMIT) {
          reader.use(() -> open.tally().history().all());
        } else {
          reader.readLogs(open);
        }
        if (isStillOpen(reader, open)) {
          return new Found(open);
        }
      } catch (StoredFormatException e) {
        if (isStillOpen(reader, open)) {
          throw e;
        }
      }
    }
    return new Unsettled();
  }

  private static boolean isStillOpen(SessionReader reader, Session.Open session) {
    StoredSession now = reader.load(session.header().userId(), session.header().trait());
    return now != null
        && now.session() instanceof Session.Open open
        && open.sessionId().equals(session.sessionId());
  }

  /** Streams hashes the key as {@link Routing#homeOf} does. */
  private @Nullable HostInfo ownerOf(String userId) {
    byte[] key = userId.getBytes(StandardCharsets.UTF_8);
    KeyQueryMetadata metadata =
        streams.queryMetadataForKey(SessionTopology.STORE, key, new ByteArraySerializer());
    return metadata == null || metadata.activeHost().equals(HostInfo.unavailable())
        ? null
        : metadata.activeHost();
  }

  private ReadOnlyKeyValueStore<Bytes, byte[]> storeOf(int partition) {
    return streams.store(
        StoreQueryParameters.fromNameAndType(
                SessionTopology.STORE, QueryableStoreTypes.<Bytes, byte[]>keyValueStore())
            .withPartition(partition));
  }
}
