package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static io.fitq.support.Events.YES;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.cluster.EventPublisher;
import io.fitq.step.Event;
import io.fitq.support.Reply;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyFormatIT {
  @Test
  void aJsonKeyOnAnyPartitionMeetsTheUserOfOurOwnWriter(@TempDir Path directory) {
    try (Deployment fitq = new Deployment(SharedBroker.servers(), directory, "KEY_FORMAT=json");
        EventPublisher own = new EventPublisher(fitq.backend.connection(), Map.of())) {
      fitq.start();
      own.send("ada", Event.of(Event.Type.START, Event.DEFAULT_TRAIT));
      String session = fitq.backend.next("ada").sessionId();

      for (int partition = 0; partition < Deployment.PARTITIONS; partition++) {
        fitq.backend.send(RecordType.EVENT, partition, "'ada'", bytes(YES));
        Reply reply = fitq.backend.next("ada");
        assertThat(reply.sessionId()).isEqualTo(session);
        assertThat(reply.responses()).isEqualTo(partition + 1);
      }

      int away = (Routing.homeOf(bytes("ada"), Deployment.PARTITIONS) + 1) % Deployment.PARTITIONS;
      fitq.backend.send(RecordType.EVENT, away, "{'user':'ada'}", bytes(FORGET));
      fitq.backend.send(RecordType.EVENT, away, "'ada'", bytes(YES));
      assertThat(fitq.backend.next("ada").reason()).isEqualTo("NO_SESSION");
    }
  }
}
