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
import io.fitq.session.Refusal;
import io.fitq.wire.Utf8Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a body that is a JSON object of known fields, whose lists are limited in all. */
final class JsonBody {
  private final List<String> names;
  private final int entries;
  private final String cure;
  private final ObjectMapper json;

  /** Takes the most entries in all lists together, and what to tell the sender of a wrong body. */
  JsonBody(List<String> names, int entries, String cure) {
    this.names = names;
    this.entries = entries;
    this.cure = cure;
    // The limit on tokens ends the reading of a list soon after it has passed its own.
    this.json =
        new ObjectMapper(
                JsonFactory.builder()
                    .streamReadConstraints(
                        StreamReadConstraints.builder().maxTokenCount(entries + 16L).build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  int entries() {
    return entries;
  }

  String cure() {
    return cure;
  }

  /** A null counts as absent, since generated clients write every field. */
  Map<String, JsonNode> fields(byte[] body) {
    Map<String, JsonNode> fields = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : object(body).properties()) {
      String name = field.getKey();
      if (!names.contains(name)) {
        String shown = name.length() > 40 ? name.substring(0, 40) + "…" : name;
        throw Problem.invalidField("'" + shown + "' is no field of this request; " + cure);
      }
      if (!field.getValue().isNull()) {
        fields.put(name, field.getValue());
      }
    }
    return fields;
  }

  private JsonNode object(byte[] body) {
    String text = Utf8Text.decode(body);
    if (text == null) {
      throw malformed("the body is not UTF-8");
    }
    try {
      if (json.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text)
          instanceof ObjectNode object) {
        return object;
      }
      throw malformed("the body is not a JSON object");
    } catch (StreamConstraintsException e) {
      throw Problem.invalidField(
          "the body has over %d entries, which is the limit, or a value that is too long or too deep; split the request"
              .formatted(entries));
    } catch (JsonProcessingException e) {
      String where =
          e.getLocation() == null ? "" : " near character " + e.getLocation().getCharOffset();
      throw malformed("the body is not valid JSON, or repeats a field," + where);
    }
  }

  private Problem malformed(String cause) {
    return Problem.invalid(Refusal.Reason.MALFORMED, cause + "; " + cure);
  }
}
