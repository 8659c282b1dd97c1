package io.fitq.streams;

import io.fitq.cluster.Connection;
import io.fitq.model.News;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.step.Session;
import io.fitq.step.StudyTurn;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordType;
import io.fitq.wire.RecordWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Sends outputs to their topics, with the headers of the event that caused them. */
final class Emitter {
  private static final String SOURCE_PARTITION = "fitq.source.partition";
  private static final String SOURCE_OFFSET = "fitq.source.offset";

  private final ProcessorContext<byte[], Outgoing> context;
  private final Stages stages;
  private final RecordWriter writer;
  private final Observer observer;
  private final ProfileTopic profiles;
  private final RegistryWait registryWait;
  private final String queries;
  private final String estimates;
  private final String rejected;

  Emitter(ProcessorContext<byte[], Outgoing> context, Shared shared, Stages stages) {
    this.stages = stages;
    Connection connection = shared.connection();
    this.context = context;
    this.writer = connection.writer();
    this.observer = shared.observer();
    this.profiles = shared.profiles();
    this.registryWait = shared.registryWait();
    this.queries = connection.topics().name(RecordType.QUERY);
    this.estimates = connection.topics().name(RecordType.ESTIMATE);
    this.rejected = connection.topics().name(RecordType.REJECTION);
  }

  /** Emits the output of an event. The user id is null if the event's key is not one. */
  void answer(Record<byte[], Arrival> event, @Nullable String userId, Output output, long now) {
    Arrival arrival = event.value();
    Outgoing outgoing;
    if (output instanceof Query query) {
      outgoing = new Outgoing(queries, writer.write(query));
    } else if (output instanceof Estimate estimate) {
      outgoing = new Outgoing(estimates, writer.write(estimate));
    } else {
      Refusal refusal = (Refusal) output;
      outgoing =
          new Outgoing(
              rejected,
              writer.writeRejection(refusal, userId, arrival.origin(), arrival.value(), now));
    }
    // Stamped now: with an old event's timestamp, retention might delete the output at once.
    context.forward(
        new Record<>(userId == null ? null : event.key(), outgoing, now, headersOf(event)));
    observer.emitted(output);
  }

  /** Emits an estimate that no event caused. */
  void announce(Estimate estimate, long now) {
    byte[] key = estimate.userId().getBytes(StandardCharsets.UTF_8);
    context.forward(new Record<>(key, new Outgoing(estimates, writer.write(estimate)), now));
    observer.emitted(estimate);
  }

  /** Publishes a profile. */
  void publish(Profile profile, long now) {
    if (profiles.isThere()) {
      // Only a session that has outlived its configuration can find the schema unregistered.
      byte[] value = registryWait.until(() -> writer.write(profile));
      context.forward(
          new Record<>(
              ProfileTopic.key(profile.userId(), profile.trait()),
              new Outgoing(profiles.name(), value),
              now));
    }
  }

  /** Tells the stages some news. The records have no headers, which might name the user. */
  void tell(String trait, List<? extends News> all, long now) {
    for (News news : all) {
      Outgoing outgoing = stages.address(news);
      if (outgoing != null) {
        byte[] key = new ItemKey(trait, news.key()).bytes();
        context.forward(new Record<>(key, outgoing, now));
      }
    }
  }

  /** Tells a study, if one waits for it, that a session's answer will not come. */
  void abandon(@Nullable Session session, long now) {
    if (session instanceof Session.Open open) {
      tell(open.header().trait(), StudyTurn.unanswered(open), now);
    }
  }

  /** Deletes a published profile. */
  void retract(String userId, String trait, long now) {
    if (profiles.isThere()) {
      context.forward(
          new Record<>(ProfileTopic.key(userId, trait), new Outgoing(profiles.name(), null), now));
    }
  }

  private static Headers headersOf(Record<byte[], Arrival> event) {
    Headers headers = new RecordHeaders();
    if (!event.value().isTooLarge()) {
      for (Header header : event.headers()) {
        String name = header.key();
        if (!name.equals(SOURCE_PARTITION)
            && !name.equals(SOURCE_OFFSET)
            && !name.equals(Waiters.HEADER)
            && !InputHeaders.describesBytes(name)
            && !InputHeaders.isCredential(header)) {
          headers.add(header);
        }
      }
    }
    return headers
        .add(SOURCE_PARTITION, decimal(event.value().origin().partition()))
        .add(SOURCE_OFFSET, decimal(event.value().origin().offset()));
  }

  private static byte[] decimal(long number) {
    return Long.toString(number).getBytes(StandardCharsets.ISO_8859_1);
  }
}
