package io.fitq.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.fitq.model.Item;
import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.fitq.wire.Utf8Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A body that is one named list, such as {@code {"items": [...]}}. It is read strictly, and only as
 * far as its first fault.
 *
 * @param ids empty if the list is one of difficulties
 * @param numbers empty unless it is
 */
record ListBody(String name, List<String> ids, List<Double> numbers) {
  static final int MAX_BYTES = 4 << 20;
  static final String DIFFICULTIES = "difficulties";

  private static final int MAX_PREDICTIONS = 10_000;
  private static final int MAX_USERS = 1000;
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();

  static ListBody ofPredictions(byte[] body) {
    return read(body, List.of("items", DIFFICULTIES), MAX_PREDICTIONS);
  }

  static ListBody ofUsers(byte[] body) {
    return read(body, List.of("users"), MAX_USERS);
  }

  private static ListBody read(byte[] body, List<String> names, int limit) {
    String text = Utf8Text.decode(body);
    if (text == null) {
      throw malformed("the body is not UTF-8", names);
    }
    char[] chars = text.toCharArray();
    int start = text.startsWith("\uFEFF") ? 1 : 0;
    try (JsonParser json = JSON.createParser(chars, start, chars.length - start)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw malformed("the body is not a JSON object", names);
      }
      ListBody list = onlyList(json, names, limit);
      if (json.nextToken() != null) {
        throw malformed("the body goes on after its JSON object", names);
      }
      if (list == null) {
        throw Problem.invalidField("the body has no list; " + cure(names));
      }
      return list;
    } catch (JsonProcessingException e) {
      String where =
          e.getLocation() == null ? "" : " near character " + e.getLocation().getCharOffset();
      throw malformed("the body is not valid JSON" + where, names);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A null counts as absent, since generated clients write every field. */
  private static @Nullable ListBody onlyList(JsonParser json, List<String> names, int limit)
      throws IOException {
    ListBody list = null;
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      if (!names.contains(name)) {
        String shown = name.length() > 40 ? name.substring(0, 40) + "…" : name;
        throw Problem.invalidField("'" + shown + "' is no field of this request; " + cure(names));
      }
      if (json.nextToken() != JsonToken.VALUE_NULL) {
        if (list != null) {
          throw Problem.invalidField(
              "the body has both " + list.name + " and " + name + "; send one list");
        }
        list = list(json, name, limit);
      }
    }
    return list;
  }

  private static ListBody list(JsonParser json, String name, int limit) throws IOException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      throw Problem.invalidField(name + " must be a list");
    }
    ListBody list = new ListBody(name, new ArrayList<>(), new ArrayList<>());
    boolean numeric = name.equals(DIFFICULTIES);
    for (int index = 0; json.nextToken() != JsonToken.END_ARRAY; index++) {
      if (index == limit) {
        throw Problem.invalidField(
            name + " has over " + limit + " entries, which is the limit; split the request");
      }
      try {
        if (numeric) {
          list.numbers.add(difficulty(json));
        } else {
          list.ids.add(id(json));
        }
      } catch (IllegalArgumentException e) {
        throw Problem.invalidField(name + "[" + index + "]" + e.getMessage());
      }
    }
    return list;
  }

  private static double difficulty(JsonParser json) throws IOException {
    if (!json.currentToken().isNumeric() || Math.abs(json.getDoubleValue()) > Item.MAX_MAGNITUDE) {
      throw new IllegalArgumentException(" must be a number from -1e9 to 1e9");
    }
    return json.getDoubleValue();
  }

  private static String id(JsonParser json) throws IOException {
    if (json.currentToken() != JsonToken.VALUE_STRING) {
      throw new IllegalArgumentException(" must be a string");
    }
    return Limits.checkId("", json.getText());
  }

  private static Problem malformed(String cause, List<String> names) {
    return Problem.invalid(Refusal.Reason.MALFORMED, cause + "; " + cure(names));
  }

  private static String cure(List<String> names) {
    return "send {\"" + String.join("\": [...]} or {\"", names) + "\": [...]}";
  }
}
