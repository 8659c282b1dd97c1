package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Learner;
import io.fitq.session.Refusal;
import io.fitq.state.Repair;
import io.fitq.step.Event;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.support.OpenSessions;
import io.fitq.support.Pairs;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetersTest {
  @Test
  void countsUnderLastingNamesAndAddsNoSeries() {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Meters meters = new Meters(registry);
    int series = registry.getMeters().size();
    Session.Open open = OpenSessions.after(2);

    meters.handled(Event.Type.START);
    meters.handled(null);
    meters.timed(20_000);
    meters.timed(2_000_000);
    meters.emitted(open.query());
    meters.emitted(Sessions.expire(open, 0).estimate());
    meters.emitted(new Refusal(Refusal.Reason.MALFORMED, "no"));
    meters.detoured();
    meters.skippedItem();
    meters.damagedSession();
    meters.repaired(Repair.TIMER);

    assertThat(registry.getMeters()).hasSize(series);
    assertThat(registry.scrape().lines())
        .contains(
            "fitq_events_total{type=\"START\"} 1.0",
            "fitq_events_total{type=\"UNREADABLE\"} 1.0",
            "fitq_events_total{type=\"FORGET\"} 0.0",
            "fitq_queries_total 1.0",
            "fitq_sessions_ended_total{outcome=\"EXPIRED\"} 1.0",
            "fitq_rejections_total{reason=\"MALFORMED\"} 1.0",
            "fitq_certificate_questions_count 0",
            "fitq_event_processing_seconds_bucket{le=\"0.001\"} 1",
            "fitq_event_processing_seconds_count 2",
            "fitq_detours_total 1.0",
            "fitq_sessions_damaged_total 1.0",
            "fitq_store_repairs_total{record=\"TIMER\"} 1.0",
            "fitq_catalog_skipped_total 1.0");
  }

  @ParameterizedTest
  @CsvSource({"true, 0.0", "false, 1.0"})
  void countsASessionWhoseResponsesDefyTheModel(boolean yesIsEasy, String count) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Learner learner = Learner.start(Pairs.PAPER);
    for (int i = 0; i < 40; i++) {
      learner.respond(i % 2 == 0 ? -2 : 2, (i % 2 == 0) == yesIsEasy);
    }

    new Meters(registry).emitted(learner.close());

    assertThat(registry.scrape().lines()).contains("fitq_sessions_misfit_total " + count);
  }
}
