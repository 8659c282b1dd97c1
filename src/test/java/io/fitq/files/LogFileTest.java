package io.fitq.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.fitq.model.Description;
import io.fitq.step.Event;
import io.fitq.step.Overrides;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogFileTest {
  private static final String HEADER = "user,difficulty,response\n";
  private static final String CLEAN = HEADER + "Zoë,-1.25,1\nbo,0.5,0\n";
  private static final List<String> EXPECTED = List.of("Zoë -1.25 true", "bo 0.5 false");

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "user;difficulty;response\r\nZoë;-1,250;1\r\nbo;0,5;0",
        "user\tdifficulty\tresponse\rZoë\t-1,250\tyes\rbo\t0,5\tNo\r",
        "user;difficulty;response\nZoë;-1.250;1\nbo;0.500;0",
        "sep=|\nuser|difficulty|response\nZoë|-1.25|TRUE\nbo|.5|false\n",
        "Response , USER_ID, Difficulty\n1e+00, Zoë ,\u22121.25\n0.0,bo,5e-1\n",
        "Export of March, 2024\n\n,,\n" + HEADER + "\nZoë,-1.25,1\n,,\n# half way\nbo,0.5,0\n",
        "\"\",\"person\",\"difficulty\",\"response\"\n\"1\",\"Zoë\",-1.25,T\n\"2\",\"bo\",0.5,F\n",
        "\"user\" \"difficulty\" \"response\"\n\"1\" \"Zoë\" -1.25 1\n\"2\" \"bo\" 0.5 0\n",
        HEADER + "Zoë,\"-1,25\",1,\n\uFEFF" + HEADER + "bo,\"0,5\",0,\n",
        "{\"user\":\"Zoë\",\"difficulty\":-1.25,\"response\":true,\"more\":{\"a\":[1]}}\n\n"
            + "{\"response\":0,\"userId\":\"bo\",\"difficulty\":0.5}",
        "# note\n[{\"user\":\"Zoë\",\"difficulty\":-1.25,\"response\":1},\n"
            + " {\"user\":\"bo\",\"difficulty\":0.5,\"response\":false}]"
      })
  void readsEverySpellingOfOneLog(String text) {
    assertThat(new Sample(text).responses()).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void followsAByteOrderMarkOverTheOption(String name) {
    Sample sample = new Sample(("\uFEFF" + CLEAN).getBytes(Charset.forName(name)));
    assertThat(sample.encoding(Charset.forName("windows-1251")).responses()).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void asksForTheEncodingOfUtf16WithNoMark(String name) {
    Sample sample = new Sample(CLEAN.getBytes(Charset.forName(name)));
    assertThatThrownBy(sample::log).hasMessageContainingAll("--encoding", name);
    assertThat(sample.encoding(Charset.forName(name)).responses()).isEqualTo(EXPECTED);
  }

  @Test
  void asksForACodePageOnlyWhereItMatters() {
    Charset windows = Charset.forName("windows-1252");
    assertThatThrownBy(new Sample(CLEAN.getBytes(windows))::log)
        .hasMessageContainingAll("f, line 2", "--encoding");
    assertThat(new Sample(CLEAN.getBytes(windows)).encoding(windows).responses())
        .isEqualTo(EXPECTED);
    assertThat(new Sample("user,item,response,note\nbo,q,1,café".getBytes(windows)).responses())
        .containsExactly("bo q true");
  }

  @Test
  void leavesOutMissingResponsesAndCountsThem() {
    Sample sample = new Sample(HEADER + "a,1,1\na,2,NA\na,3,\na,4,nan\n");
    assertThat(sample.responses()).containsExactly("a 1.0 true");
    assertThat(sample.notes)
        .containsExactly("f: missing responses, which are left out: 3 (the first on line 3)");
  }

  @Test
  void readsEveryFieldOfAnEvent() {
    Sample sample =
        new Sample(
            """
            user,type,trait,response,itemId,sessionId,step,eventId,epsilon,delta,budget,initialEstimate
            a,start,maths,,,,,e1,0.3,0.01,40,-1
            a,,,1,q1,s,2,,,,,
            """);
    Overrides overrides = new Overrides(0.3, 0.01, 40, -1.0);
    assertThat(sample.log().stream().map(LogEntry::event))
        .containsExactly(
            new Event(Event.Type.START, "maths", null, null, null, null, null, "e1", overrides),
            new Event(
                Event.Type.RESPONSE, "default", true, null, "q1", "s", 2, null, Overrides.NONE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "user,item,versus,response,tags\na,p,q,Tie,x|y z",
        "{\"user\":\"a\",\"itemId\":\"p\",\"versus\":\"q\",\"response\":null,\"rating\":null,\"tie\":true,\"tags\":[\"x\",\"y z\"]}"
      })
  void readsAPairWithItsTieAndTags(String text) {
    Event.Shown pair = new Event.Shown(null, "p", "q", Description.of(List.of("x", "y z")));
    assertThat(new Sample(text).log().stream().map(LogEntry::event))
        .containsExactly(Event.response("default", Event.Said.TIE, pair));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "person,item1,item2\n1,1,\n2,NA,0\n",
        "ID;item1;item2\n1;yes;\n2;;no\n",
        "item1,item2\n1,NA\nNA,0\n",
        "\"\",\"item1\",\"item2\"\n\"1\",1,NA\n\"2\",NA,0\n",
        "item1\titem2\n1\t1\tNA\n2\tNA\t0\n"
      })
  void readsAWideTableWithGaps(String text) {
    assertThat(new Sample(text).responses()).containsExactly("1 item1 true", "2 item2 false");
  }

  @Test
  void pointsOutAColumnThatIsNamedUnlikeTheItems() {
    String text = "person,flagged,i1,i2,i3,i4,i5\nbo,0,1,1,1,1,1\n";
    assertThatThrownBy(new Sample(text)::log)
        .hasMessageContaining("'flagged' may not be among the items");
    assertThat(new Sample(text).ignoring("Flagged").responses())
        .hasSize(5)
        .noneMatch(response -> response.contains("flagged"));
  }

  @Test
  void passesOverAColumnOfRemarksButNotAnItemsUnknownAnswers() {
    String rows = "\nbo,1,1,0,1,checked\n";
    Sample sample = new Sample("person,i1,i2,i3,i4,Remarks" + rows);
    assertThat(sample.responses()).hasSize(4);
    assertThat(sample.notes).contains("f: columns that are not used: 'Remarks'");
    assertThatThrownBy(new Sample("person,i1,i2,i3,i4,i5" + rows)::log)
        .hasMessageContaining("'i5' must be an answer");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "f: it is empty"),
        arguments("PK\3\4\24\0rest", "save it as CSV"),
        arguments(HEADER, "it has no responses"),
        arguments("user,dificulty,response\na,1,1", "line 1: column 'dificulty' looks like"),
        arguments("user,item,repsonse\na,q,1", "misspelling of response"),
        arguments("{\"user\":\"a\",\"itmeId\":\"q\",\"response\":1}", "misspelling of item"),
        arguments("user,person,item,response\na,b,q,1", "both give user"),
        arguments("who,item,response\na,q,1", "no column gives the user"),
        arguments(
            "Title\n\n" + HEADER + "a,1,1\na,1,2", "line 5: column 'response' must be 1 or 0"),
        arguments(HEADER + "a,NA,1", "line 2: column 'difficulty' must say what was shown"),
        arguments(HEADER + "a,1e308,1", "line 2: difficulty must be a number from"),
        arguments(HEADER + "a,5d,1", "line 2: column 'difficulty' must be a number"),
        arguments(HEADER + "a,-3,816,1\nb,-1,5,0", "line 2: it has 4 cells under 3 headings"),
        arguments(HEADER + "a,\"1,234\",1", "could also mark thousands"),
        arguments("user;difficulty;response\na;0,5;1\na;1.234;1", "line 3: column 'difficulty'"),
        arguments("user;price;response\na;500;1\na;1.500;0", "'1.500', could mark thousands"),
        arguments(
            "user,item,versus,response,tie\na,p,q,1,x",
            "line 2: column 'tie' must be true or false"),
        arguments(HEADER + "NA,1,1", "line 2: column 'user' must name the user"),
        arguments(HEADER + "a\u001b[2J,1,1", "control character"),
        arguments(HEADER + "a,1,1\n\"b,1,1\nc,1,1", "line 3: the next record has a quote"),
        arguments(HEADER + "a".repeat(300) + ",1,1", "1 to 256 bytes"),
        arguments("1,0,1\n0,0,1\n", "must name the items"),
        arguments("user,q1,q1\na,1,0", "two columns are named 'q1'"),
        arguments("user,age,q1\na,31,0", "--ignore-columns"),
        arguments("{\"user\":\"a\",\"response\":1}\n{\"user\":", "line 2: it is not valid JSON"),
        arguments("{\"user\":\"a\",\"response\":[1]}", "'response' must be one value"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void namesTheLineAndTheCause(String text, String message) {
    assertThatThrownBy(new Sample(text)::log)
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(message);
  }
}
