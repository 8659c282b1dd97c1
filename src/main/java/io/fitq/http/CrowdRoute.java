package io.fitq.http;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.crowd.Bulletin;
import io.fitq.session.Settings;
import io.fitq.streams.StageRequests;
import io.fitq.wire.PlainJson;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;

/** Shows a trait's study of a crowd, or begins a new one. Every instance follows every study. */
record CrowdRoute(Connection connection, ServedTraits traits) {
  void get(Context context, String trait) {
    Bulletin study = traits.study(trait);
    Replies.json(context, 200, PlainJson.of(trait, study).getBytes(StandardCharsets.UTF_8));
  }

  void delete(Context context, String trait) {
    Settings today = traits.withStudy(trait);
    try (Producer<byte[], byte[]> producer = connection.cluster().producer(EventRoute.IMPATIENT)) {
      UUID study = new StageRequests(connection).beginStudy(producer, trait, today.terms());
      Replies.json(
          context, 202, Replies.object().put("trait", trait).put("study", study.toString()));
    } catch (ClusterException e) {
      throw Problem.unavailable(
          "KAFKA_UNAVAILABLE",
          e.getMessage() + ". A new study may still begin; look before you try again");
    }
  }
}
