package io.fitq.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.step.Event;
import io.fitq.support.Events;
import io.fitq.support.Fuzzer;
import io.fitq.wire.Format;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A damaged request gets a 400 that names its fault, or is read as another decoder reads it. */
class RequestFuzzTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Fuzzer fuzzer = new Fuzzer();

  /** Without a service, a request that passes every check gets as far as STARTING. */
  @Test
  void onTheWire() {
    try (HttpServer server = new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, null))) {
      DamagedRequests.send(Client.of(server.url().getPort()), fuzzer, Fuzzer.iterations(1500) / 5);
    }

    assertThat(fuzzer.outcomes())
        .contains("STARTING", "BAD_REQUEST", "NO_ROUTE", "MALFORMED", "INVALID_FIELD");
  }

  @Test
  void queryParameters() {
    damage(
        List.of("user=zo%C3%AB+b&trait=t&item=a%2Fb&limit=20&order=leastKnown&trace=true"),
        bytes -> {
          String query = new String(bytes, UTF_8);
          Target target = Target.of(Map.of("user", "-", "trait", "-", "item", "-"), query);
          assertThat(target.userId()).isEqualTo(parameter(query, "user", "-"));
          assertThat(target.trait()).isEqualTo(parameter(query, "trait", "-"));
          assertThat(target.itemId()).isEqualTo(parameter(query, "item", "-"));
          assertThat(target.limit()).isEqualTo(Integer.parseInt(parameter(query, "limit", "100")));
          assertThat(target.order())
              .isEqualTo(ItemList.Order.named(parameter(query, "order", "mostAnswered")));
          assertThat(target.wantsTrace()).isEqualTo(parameter(query, "trace", "").equals("true"));
        });
  }

  @Test
  void lists() {
    damage(
        DamagedRequests.LISTS,
        body -> {
          boolean ofUsers = new String(body, UTF_8).contains("users");
          ListBody list = ofUsers ? ListBody.ofUsers(body) : ListBody.ofPredictions(body);
          Stream<JsonNode> entries = tree(body).get(list.name()).valueStream();
          if (list.name().equals(ListBody.DIFFICULTIES)) {
            assertThat(list.numbers()).isEqualTo(entries.map(JsonNode::doubleValue).toList());
          } else {
            assertThat(list.ids()).isEqualTo(entries.map(JsonNode::textValue).toList());
          }
        });
  }

  /** What the route accepts, the service must read back as the same event. */
  @Test
  void events() {
    RecordReader reader = new RecordReader(null);
    RecordWriter writer = new RecordWriter(Format.JSON, null, "fitq");

    damage(
        DamagedRequests.EVENTS,
        body -> {
          Event event = EventBody.read(body, reader, DamagedRequests.TRAITS);
          assertThat(reader.event(writer.write(event))).isEqualTo(event);
        });
  }

  @Test
  void aStartNeedsFiniteNumbers() {
    byte[] body = Events.bytes("{'type':'START','epsilon':1e999}");

    assertThatThrownBy(() -> EventBody.read(body, new RecordReader(null), DamagedRequests.TRAITS))
        .hasMessageContaining("must be finite");
  }

  private void damage(List<String> seeds, Consumer<byte[]> read) {
    // Loading classes allocates too.
    seeds.forEach(seed -> read.accept(Events.bytes(seed)));
    for (int i = Fuzzer.iterations(2000); i > 0; i--) {
      byte[] input = fuzzer.splice(Events.bytes(fuzzer.pick(seeds)));
      fuzzer.check(
          input,
          () -> {
            try {
              read.accept(input);
              return "read";
            } catch (Problem problem) {
              assertThat(tree(problem.json()).path("message").asText()).isNotBlank();
              return Integer.toString(problem.reply().status());
            }
          });
    }
    assertThat(fuzzer.outcomes()).containsExactlyInAnyOrder("read", "400");
  }

  private static String parameter(String query, String name, String absent) {
    return Stream.of(query.split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse(absent);
  }

  private static JsonNode tree(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
