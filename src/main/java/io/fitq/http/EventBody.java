package io.fitq.http;

import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RegistryException;
import io.fitq.wire.UnreadableException;
import java.util.stream.Stream;

/** Reads a body that is one event, and checks all that can be checked without its session. */
final class EventBody {
  private EventBody() {}

  static Event read(byte[] body, RecordReader reader, Traits traits) {
    if (body.length == 0) {
      throw Problem.invalid(
          Refusal.Reason.MISSING_VALUE,
          "the body is empty; send an event, such as {\"type\":\"START\"}");
    }
    Event event;
    try {
      event = reader.event(body);
    } catch (UnreadableException e) {
      throw Problem.invalid(e.refusal().reason(), e.refusal().message());
    } catch (RegistryException e) {
      throw Problem.withoutRegistry(e);
    }
    Overrides own = event.overrides();
    // JSON has no such number, so the service could not read the event back.
    if (Stream.of(own.epsilon(), own.delta(), own.initialEstimate())
        .anyMatch(number -> number != null && !Double.isFinite(number))) {
      throw Problem.invalidField("epsilon, delta and initialEstimate must be finite numbers");
    }
    Settings trait = traits.find(event.trait());
    String problem = trait == null ? null : event.problem(trait, System.currentTimeMillis());
    if (problem != null) {
      throw Problem.invalidField(problem);
    }
    return event;
  }
}
