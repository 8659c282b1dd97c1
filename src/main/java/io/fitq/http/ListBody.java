package io.fitq.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.model.Item;
import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.fitq.wire.Utf8Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A body that is one named list, such as {@code {"items": [...]}}.
 *
 * @param ids empty if the list is one of difficulties
 * @param numbers empty unless it is
 */
record ListBody(String name, List<String> ids, List<Double> numbers) {
  static final int MAX_BYTES = 4 << 20;
  static final String DIFFICULTIES = "difficulties";

  private static final int MAX_PREDICTIONS = 10_000;
  private static final int MAX_USERS = 1000;

  private static final Map<Integer, ObjectMapper> JSON_BY_LIMIT =
      Map.of(MAX_PREDICTIONS, json(MAX_PREDICTIONS), MAX_USERS, json(MAX_USERS));

  /** The limit on tokens ends the reading of a list soon after it has passed its own. */
  private static ObjectMapper json(int limit) {
    return new ObjectMapper(
            JsonFactory.builder()
                .streamReadConstraints(
                    StreamReadConstraints.builder().maxTokenCount(limit + 16L).build())
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .build())
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  static ListBody ofPredictions(byte[] body) {
    return read(body, List.of("items", DIFFICULTIES), MAX_PREDICTIONS);
  }

  static ListBody ofUsers(byte[] body) {
    return read(body, List.of("users"), MAX_USERS);
  }

  private static ListBody read(byte[] body, List<String> names, int limit) {
    ListBody list = null;
    for (Map.Entry<String, JsonNode> field : object(body, names, limit).properties()) {
      String name = field.getKey();
      if (!names.contains(name)) {
        String shown = name.length() > 40 ? name.substring(0, 40) + "…" : name;
        throw Problem.invalidField("'" + shown + "' is no field of this request; " + cure(names));
      }
      // A null counts as absent, since generated clients write every field.
      if (!field.getValue().isNull()) {
        if (list != null) {
          throw Problem.invalidField(
              "the body has both " + list.name + " and " + name + "; send one list");
        }
        list = list(name, field.getValue(), limit);
      }
    }
    if (list == null) {
      throw Problem.invalidField("the body has no list; " + cure(names));
    }
    return list;
  }

  private static JsonNode object(byte[] body, List<String> names, int limit) {
    String text = Utf8Text.decode(body);
    if (text == null) {
      throw malformed("the body is not UTF-8", names);
    }
    try {
      if (Objects.requireNonNull(JSON_BY_LIMIT.get(limit))
              .readTree(text.startsWith("\uFEFF") ? text.substring(1) : text)
          instanceof ObjectNode object) {
        return object;
      }
      throw malformed("the body is not a JSON object", names);
    } catch (StreamConstraintsException e) {
      throw Problem.invalidField(
          "the body has over %d entries, which is the limit, or a value that is too long or too deep; split the request"
              .formatted(limit));
    } catch (JsonProcessingException e) {
      String where =
          e.getLocation() == null ? "" : " near character " + e.getLocation().getCharOffset();
      throw malformed("the body is not valid JSON, or repeats a field," + where, names);
    }
  }

  private static ListBody list(String name, JsonNode entries, int limit) {
    if (!entries.isArray()) {
      throw Problem.invalidField(name + " must be a list");
    }
    if (entries.size() > limit) {
      throw Problem.invalidField(
          name + " has over " + limit + " entries, which is the limit; split the request");
    }
    ListBody list = new ListBody(name, new ArrayList<>(), new ArrayList<>());
    boolean numeric = name.equals(DIFFICULTIES);
    for (int index = 0; index < entries.size(); index++) {
      try {
        if (numeric) {
          list.numbers.add(difficulty(entries.get(index)));
        } else {
          list.ids.add(id(entries.get(index)));
        }
      } catch (IllegalArgumentException e) {
        throw Problem.invalidField(name + "[" + index + "]" + e.getMessage());
      }
    }
    return list;
  }

  private static double difficulty(JsonNode entry) {
    if (!entry.isNumber() || Math.abs(entry.doubleValue()) > Item.MAX_MAGNITUDE) {
      throw new IllegalArgumentException(" must be a number from -1e9 to 1e9");
    }
    return entry.doubleValue();
  }

  private static String id(JsonNode entry) {
    if (!entry.isTextual()) {
      throw new IllegalArgumentException(" must be a string");
    }
    return Limits.checkId("", entry.textValue());
  }

  private static Problem malformed(String cause, List<String> names) {
    return Problem.invalid(Refusal.Reason.MALFORMED, cause + "; " + cure(names));
  }

  private static String cure(List<String> names) {
    return "send {\"" + String.join("\": [...]} or {\"", names) + "\": [...]}";
  }
}
