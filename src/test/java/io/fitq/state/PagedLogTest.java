package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.session.Limits;
import io.fitq.session.Output;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.session.Settings;
import io.fitq.step.Event;
import io.fitq.support.Pairs;
import org.junit.jupiter.api.Test;

class PagedLogTest {
  private static final Settings TRACK = Pairs.trait("rule=track").build();

  private final MemoryStore store = new MemoryStore();

  @Test
  void theStoreRemembersTheStatedNumberOfIdsInBoundedSpace() {
    int forgotten = 4096;
    for (int id = 0; id < Limits.REMEMBERED + forgotten; id++) {
      assertThat(answer(id)).isInstanceOf(Query.class);
    }

    for (int id = forgotten; id < Limits.REMEMBERED + forgotten; id += 7) {
      assertThat(answer(id)).isInstanceOf(Refusal.class);
    }
    assertThat(answer(Limits.REMEMBERED + forgotten - 1)).isInstanceOf(Refusal.class);
    assertThat(answer(forgotten - 1)).isInstanceOf(Query.class);
    assertThat(store.dump().stream().mapToInt(line -> line.length() / 2).sum())
        .as("bytes for the ids and for the answers")
        .isLessThan(2 * 134 * 1024);
  }

  private Output answer(int id) {
    return store.apply(
        "ada", TRACK, Event.response("t", id % 2 == 0, 0.0, null).withEventId("e" + id));
  }
}
