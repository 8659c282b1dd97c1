package io.fitq.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.user.Ranking;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RankingBodyTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "{}", "{'limit':10.0,'candidates':null,'exclude':[]}"})
  void everythingIsOptional(String body) {
    assertThat(read(body)).isEqualTo(new Ranking(10, null, Set.of()));
  }

  @Test
  void noCandidatesAreNotAllItems() {
    assertThat(read("{'candidates':[]}").candidates()).isEmpty();
  }

  @Test
  void bothListsMayBeFullButNoFuller() {
    String full = "['a'" + ",'a'".repeat(9999);
    assertThat(read("{'limit':1000,'candidates':" + full + "],'exclude':" + full + "]}"))
        .isEqualTo(new Ranking(1000, Set.of("a"), Set.of("a")));
    assertThatExceptionOfType(Problem.class)
        .isThrownBy(() -> read("{'exclude':" + full + ",'a']}"))
        .withMessageContaining("exclude has over 10000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'limit':0}              | from 1 to 1000
          {'limit':1001}           | from 1 to 1000
          {'limit':2.5}            | whole number
          {'limit':'3'}            | whole number
          {'limit':4294967297}     | whole number
          {'items':['a']}          | 'items' is no field
          {'candidates':'a'}       | candidates must be a list
          {'exclude':['a',7]}      | exclude[1] must be a string
          {'limit':1,'limit':2}    | repeats a field
          ['a']                    | not a JSON object
          """)
  void namesWhatIsWrong(String body, String cause) {
    assertThatExceptionOfType(Problem.class)
        .isThrownBy(() -> read(body))
        .withMessageContaining(cause);
  }

  private static Ranking read(String body) {
    return RankingBody.read(body.replace('\'', '"').getBytes(UTF_8));
  }
}
