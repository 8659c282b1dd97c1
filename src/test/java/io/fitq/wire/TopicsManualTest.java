package io.fitq.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fitq.inference.Outcome;
import io.fitq.session.Refusal;
import io.fitq.step.Event;
import io.fitq.support.AvroBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.yaml.snakeyaml.Yaml;

/** Keeps the documents of the topics in step with the code. */
class TopicsManualTest {
  private static final Path DOCS = Path.of("docs");

  @Test
  void theManualHasARowForEveryCode() throws IOException {
    assertThat(Files.readString(DOCS.resolve("topics.md")))
        .contains(
            Stream.of(Refusal.Reason.values(), Outcome.values(), Event.Type.values())
                .flatMap(Stream::of)
                .map(code -> "| `" + code + "`")
                .toList());
  }

  @ParameterizedTest
  @EnumSource
  void asyncApiLeadsFromEachTopicToItsSchema(RecordType type) throws IOException {
    Object yaml = new Yaml().load(Files.readString(DOCS.resolve("asyncapi.yaml")));
    JsonNode api = new ObjectMapper().valueToTree(yaml);
    JsonNode channel = api.get("channels").get(type.topic("").substring(1));
    JsonNode message = api.at(channel.get("messages").findValue("$ref").asText().substring(1));
    assertThat(channel.get("address").asText()).isEqualTo(type.topic("fitq"));
    assertThat(AvroBytes.schema(DOCS.resolve(message.at("/payload/schema/$ref").asText())))
        .isEqualTo(type.schema());
  }
}
