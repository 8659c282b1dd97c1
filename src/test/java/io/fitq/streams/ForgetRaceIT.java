package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgetRaceIT {
  private static final byte[] ANSWER = bytes("{'response':true,'difficulty':0}");

  @Test
  void aForgetThatOvertakesTheDetourErasesForGood(@TempDir Path directory) {
    List<String> users = IntStream.range(0, 40).mapToObj(number -> "u" + number).toList();
    try (Deployment fitq = new Deployment(SharedBroker.servers(), directory, "RULE=track")) {
      for (String user : users) {
        fitq.backend.send(RecordType.EVENT, elsewhere(user), user, ANSWER);
        fitq.backend.send(RecordType.EVENT, null, user, bytes(FORGET));
      }
      long written = System.currentTimeMillis();
      Backend.await(() -> System.currentTimeMillis() > written);
      fitq.backend.send(RecordType.EVENT, elsewhere("u0"), "u0", ANSWER);

      fitq.start();

      for (String user : users.subList(1, users.size())) {
        fitq.backend.next(user);
        assertThat(fitq.backend.ask(user, YES).reason()).isEqualTo("NO_SESSION");
      }
      assertThat(fitq.backend.next("u0").reason()).isEqualTo("FORGOTTEN");
      assertThat(fitq.backend.next("u0").responses()).as("written afterwards").isEqualTo(1);
    }
  }

  private static int elsewhere(String user) {
    return (Routing.homeOf(bytes(user), Deployment.PARTITIONS) + 1) % Deployment.PARTITIONS;
  }
}
