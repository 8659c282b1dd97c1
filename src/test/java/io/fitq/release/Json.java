package io.fitq.release;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads and compares what the two builds say. */
final class Json {
  static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("this is not JSON: " + text, e);
    }
  }

  /** How alike two results must be. Fields that were added break nothing. */
  record Likeness(double tolerance, Set<String> ignored) {
    /** Describes the first value of {@code released} that {@code present} does not have. */
    Optional<String> difference(JsonNode released, JsonNode present) {
      return differences("", released, present).findFirst();
    }

    private Stream<String> differences(String path, JsonNode released, JsonNode present) {
      if (released.isObject() && present.isObject()) {
        return released.properties().stream()
            .filter(field -> !ignored.contains(field.getKey()))
            .flatMap(
                field ->
                    differences(
                        path + "." + field.getKey(),
                        field.getValue(),
                        present.path(field.getKey())));
      }
      if (released.isArray() && present.isArray()) {
        return IntStream.range(0, Math.max(released.size(), present.size()))
            .boxed()
            .flatMap(i -> differences(path + "[" + i + "]", released.path(i), present.path(i)));
      }
      boolean same =
          released.isNumber() && present.isNumber()
              ? Math.abs(released.doubleValue() - present.doubleValue()) <= tolerance
              : released.equals(present);
      return same ? Stream.empty() : Stream.of(path + " was " + released + " and is " + present);
    }
  }
}
