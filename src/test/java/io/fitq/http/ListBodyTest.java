package io.fitq.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.Collections;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListBodyTest {
  @Test
  void keepsTheOrderAndTheRepeats() {
    assertThat(predictions("{\"items\":[\"b\",\"李\",\"b\"]}").ids()).containsExactly("b", "李", "b");
    assertThat(predictions("\uFEFF{\"items\":null,\"difficulties\":[1,-2.5e0,1e9]}\n").numbers())
        .containsExactly(1.0, -2.5, 1e9);
    assertThat(predictions("{\"items\":[]}").ids()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                               | MALFORMED     | not a JSON object
          ["a"]                            | MALFORMED     | not a JSON object
          {"items":["a"                    | MALFORMED     | not valid JSON
          {"items":[]}{"items":["a"]}      | MALFORMED     | not valid JSON
          {"difficulties":[NaN]}           | MALFORMED     | not valid JSON
          {}                               | INVALID_FIELD | no list
          {"items":null}                   | INVALID_FIELD | no list
          {"items":[],"difficulties":[1]}  | INVALID_FIELD | both items and difficulties
          {"items":["a"],"items":["b"]}    | MALFORMED     | repeats a field
          {"item":["a"]}                   | INVALID_FIELD | 'item' is no field
          {"items":"a"}                    | INVALID_FIELD | items must be a list
          {"items":["a",7]}                | INVALID_FIELD | items[1] must be a string
          {"items":[null]}                 | INVALID_FIELD | items[0] must be a string
          {"items":[""]}                   | INVALID_FIELD | items[0] must have 1 to 256 bytes
          {"items":["\\ud800"]}            | INVALID_FIELD | items[0] holds half
          {"difficulties":[0,"1"]}         | INVALID_FIELD | difficulties[1] must be a number
          {"difficulties":[null]}          | INVALID_FIELD | difficulties[0] must be a number
          {"difficulties":[-1000000001]}   | INVALID_FIELD | difficulties[0] must be a number
          {"difficulties":[1e999]}         | INVALID_FIELD | difficulties[0] must be a number
          """)
  void namesTheFault(String body, String reason, String cause) {
    assertThat(refusal(() -> predictions(body))).contains(reason, cause);
  }

  @Test
  void readsNoOtherEncoding() {
    String body = "{\"users\":[\"Zoë\"]}";
    assertThat(refusal(() -> ListBody.ofUsers(body.getBytes(ISO_8859_1)))).contains("not UTF-8");
    assertThat(refusal(() -> ListBody.ofUsers(body.getBytes(UTF_16LE)))).contains("MALFORMED");
  }

  @Test
  void takesListsUpToTheirLimits() {
    assertThat(ListBody.ofPredictions(list("items", "\"a\"", 10_000)).ids()).hasSize(10_000);
    assertThat(ListBody.ofUsers(list("users", "\"a\"", 1000)).ids()).hasSize(1000);
    assertThat(refusal(() -> ListBody.ofPredictions(list("items", "\"a\"", 10_001))))
        .contains("items has over 10000");
    assertThat(refusal(() -> ListBody.ofPredictions(list("difficulties", "0", 10_001))))
        .contains("difficulties has over 10000");
    assertThat(refusal(() -> ListBody.ofUsers(list("users", "\"a\"", 1001))))
        .contains("users has over 1000");
    assertThat(refusal(() -> ListBody.ofUsers(list("users", "\"a\"", 100_000))))
        .contains("has over 1000");
  }

  private static byte[] list(String name, String entry, int size) {
    String entries = String.join(",", Collections.nCopies(size, entry));
    return "{\"%s\":[%s]}".formatted(name, entries).getBytes(UTF_8);
  }

  private static ListBody predictions(String body) {
    return ListBody.ofPredictions(body.getBytes(UTF_8));
  }

  private static String refusal(ThrowingCallable read) {
    Reply reply = catchThrowableOfType(Problem.class, read).reply();
    assertThat(reply.status()).isEqualTo(400);
    return new String(reply.body(), UTF_8);
  }
}
