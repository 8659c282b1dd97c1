package io.fitq.http;

import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.crowd.Bulletin;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.streams.FitqService;
import io.fitq.streams.StageRequests;
import io.fitq.wire.PlainJson;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;

/** Shows a trait's study of a crowd, or begins a new one. Every instance follows every study. */
record CrowdRoute(FitqService service, Connection connection, Traits traits) {
  void get(Context context, String trait) {
    settingsOf(trait);
    Bulletin study = Objects.requireNonNull(service.study(trait));
    Replies.json(context, 200, PlainJson.of(trait, study).getBytes(StandardCharsets.UTF_8));
  }

  void delete(Context context, String trait) {
    Settings today = settingsOf(trait);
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

  private Settings settingsOf(String trait) {
    Settings settings = ItemRoutes.settingsOf(traits, trait);
    if (!settings.isStudy()) {
      throw Problem.notFound("CROWD_OFF", "this trait studies no crowd; set rule: crowd");
    }
    if (!service.running().isDone()) {
      // The topic is still being read, so a study may be missing or an old one.
      throw Backend.starting();
    }
    return settings;
  }
}
