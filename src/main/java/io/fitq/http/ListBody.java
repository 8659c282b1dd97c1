package io.fitq.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.fitq.model.Item;
import io.fitq.session.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A body that is one named list, such as {@code {"items": [...]}}.
 *
 * @param ids empty if the list is one of difficulties
 * @param numbers empty unless it is
 */
record ListBody(String name, List<String> ids, List<Double> numbers) {
  static final int MAX_BYTES = 4 << 20;
  static final String DIFFICULTIES = "difficulties";

  private static final JsonBody PREDICTIONS =
      new JsonBody(
          List.of("items", DIFFICULTIES),
          10_000,
          "send {\"items\": [...]} or {\"difficulties\": [...]}");
  private static final JsonBody USERS =
      new JsonBody(List.of("users"), 1000, "send {\"users\": [...]}");

  static ListBody ofPredictions(byte[] body) {
    return read(body, PREDICTIONS);
  }

  static ListBody ofUsers(byte[] body) {
    return read(body, USERS);
  }

  private static ListBody read(byte[] body, JsonBody shape) {
    Map<String, JsonNode> lists = shape.fields(body);
    if (lists.size() > 1) {
      throw Problem.invalidField(
          "the body has both " + String.join(" and ", lists.keySet()) + "; send one list");
    }
    return lists.entrySet().stream()
        .map(list -> of(list.getKey(), list.getValue(), shape.entries()))
        .findAny()
        .orElseThrow(() -> Problem.invalidField("the body has no list; " + shape.cure()));
  }

  static ListBody of(String name, JsonNode entries, int limit) {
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
}
