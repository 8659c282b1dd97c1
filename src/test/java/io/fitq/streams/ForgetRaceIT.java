package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.support.Backend;
import io.fitq.support.Reply;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgetRaceIT {
  private static final byte[] ANSWER = bytes("{'response':true,'difficulty':0}");

  @Test
  void aForgetThatOvertakesTheDetourErasesForGood(@TempDir Path directory) {
    String user = UserKeys.userAt(0, Deployment.PARTITIONS);
    try (Deployment fitq = new Deployment(SharedBroker.servers(), directory, "RULE=track");
        Producer<byte[], byte[]> slow =
            fitq.backend
                .connection()
                .cluster()
                .producer(
                    Map.of("transactional.id", fitq.prefix, "transaction.timeout.ms", 600_000))) {
      ProducerRecord<byte[], byte[]> elsewhere =
          new ProducerRecord<>(fitq.prefix + ".events", 1, bytes(user), ANSWER);
      fitq.start();
      // The open transaction hides both answers until the FORGET has been applied.
      slow.initTransactions();
      slow.beginTransaction();
      slow.send(elsewhere);
      slow.flush();
      fitq.backend.send(RecordType.EVENT, null, user, bytes(FORGET));
      assertThat(fitq.backend.ask(user, YES).reason()).isEqualTo("NO_SESSION");
      long applied = System.currentTimeMillis();
      Backend.await(() -> System.currentTimeMillis() > applied);
      slow.send(elsewhere);
      slow.commitTransaction();

      // They come on two topics, so either may be read first.
      List<Reply> replies = List.of(fitq.backend.next(user), fitq.backend.next(user));
      assertThat(replies)
          .satisfiesExactlyInAnyOrder(
              before -> {
                assertThat(before.reason()).isEqualTo("FORGOTTEN");
                assertThat(before.headers()).contains("fitq.source.offset=0");
              },
              after -> assertThat(after.query().get("responses").asInt()).isEqualTo(1));
    }
  }
}
