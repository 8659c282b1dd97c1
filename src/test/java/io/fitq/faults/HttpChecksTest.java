package io.fitq.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.faults.HttpChecks.Answer;
import io.fitq.wire.RecordType;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Answers held to one history: two responses at the times 100 and 200, and then a FORGET. */
class HttpChecksTest {
  private static final Seen FIRST = query(1, 100);
  private static final Seen SECOND = query(2, 200);

  @Test
  void committedOutputsPass() {
    assertThat(
            check(
                posted("a", FIRST),
                lookUp(FIRST),
                posted("b", SECOND),
                lookUp(SECOND),
                posted("forget", null)))
        .isEmpty();
  }

  @Test
  void anOutputThatWasNeverCommitted() {
    assertThat(check(posted("a", SECOND), lookUp(query(3, 300)), posted("b", null)))
        .hasSize(3)
        .allMatch(violation -> violation.contains("never committed"));
  }

  @Test
  void anOutputThatWasRolledBackAndCameOutTheSameAgain() {
    assertThat(check(posted("b", SECOND.at(150)), lookUp(SECOND.at(160))))
        .hasSize(2)
        .allMatch(violation -> violation.contains("rolled back"));
  }

  @Test
  void anEventThatWasLost() {
    assertThat(check(posted("c", null))).singleElement().asString().contains("lost");
  }

  @Test
  void aLookUpFromBeforeAConfirmedEvent() {
    assertThat(
            check(
                posted("b", SECOND),
                lookUp(FIRST.at(250)),
                posted("forget", null),
                lookUp(SECOND.at(350))))
        .hasSize(2)
        .allMatch(violation -> violation.contains("older state"));
  }

  @Test
  void noSessionIsRightOnlyBeforeTheFirstEventAndAfterAForget() {
    assertThat(check(lookUp(nothing(50)), posted("b", SECOND), lookUp(nothing(350)))).isEmpty();
    assertThat(check(posted("b", SECOND), lookUp(nothing(250))))
        .singleElement()
        .asString()
        .contains("older state");
  }

  @Test
  void anExpiryThatIsShownAfterALaterEvent() {
    Seen expiry = new Seen(RecordType.ESTIMATE, "u", "s", 0, 1, 0, null, 0, 1, "EXPIRED", 250);
    HttpChecks checks =
        history(
            posted("b", SECOND), lookUp(expiry), posted("forget", null), lookUp(expiry.at(350)));
    checks.expired(expiry);

    assertThat(checks.violations()).singleElement().asString().contains("older state", "350");
  }

  @Test
  void anError() {
    assertThat(check(new Answer("u", null, null, "500"))).containsExactly("HTTP answered 500 to u");
  }

  private static List<String> check(Answer... answers) {
    return history(answers).violations();
  }

  private static Seen nothing(long time) {
    return Seen.nothing(RecordType.QUERY, "u", time);
  }

  private static HttpChecks history(Answer... answers) {
    HttpChecks checks = new HttpChecks(List.of(answers));
    checks.committed(FIRST, 1);
    checks.posted("a", 1, FIRST);
    checks.committed(SECOND, 2);
    checks.posted("b", 2, SECOND);
    checks.posted("forget", 3, null);
    checks.committed(nothing(300), 3);
    return checks;
  }

  private static Answer posted(String call, Seen shown) {
    return new Answer("u", call, shown, null);
  }

  private static Answer lookUp(Seen shown) {
    return new Answer("u", null, shown, null);
  }

  private static Seen query(int step, long time) {
    return new Seen(RecordType.QUERY, "u", "s", step, step - 1, 0, null, 0, 1, null, time);
  }
}
