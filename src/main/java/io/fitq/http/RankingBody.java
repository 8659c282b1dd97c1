package io.fitq.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.user.Ranking;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a request for a ranking. Every field is optional, and so is the body. */
final class RankingBody {
  private static final int MAX_IDS = 10_000;

  private static final JsonBody SHAPE =
      new JsonBody(
          List.of("limit", "candidates", "exclude"),
          2 * MAX_IDS,
          "send {\"limit\": 10}, with the lists candidates and exclude if you need them");

  private RankingBody() {}

  static Ranking read(byte[] body) {
    Map<String, JsonNode> fields = body.length == 0 ? Map.of() : SHAPE.fields(body);
    try {
      return new Ranking(
          limit(fields.get("limit")),
          ids(fields, "candidates"),
          Objects.requireNonNullElse(ids(fields, "exclude"), Set.of()));
    } catch (IllegalArgumentException e) {
      throw Problem.invalidField(String.valueOf(e.getMessage()));
    }
  }

  /** Gives 0, which {@link Ranking} refuses, for anything but a whole number. */
  private static int limit(@Nullable JsonNode limit) {
    if (limit == null) {
      return Ranking.DEFAULT_LIMIT;
    }
    return limit.canConvertToExactIntegral() && limit.canConvertToInt() ? limit.intValue() : 0;
  }

  private static @Nullable Set<String> ids(Map<String, JsonNode> fields, String name) {
    JsonNode list = fields.get(name);
    return list == null ? null : new LinkedHashSet<>(ListBody.of(name, list, MAX_IDS).ids());
  }
}
