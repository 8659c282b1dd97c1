package io.fitq.streams;

import static io.fitq.support.Events.FORGET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.fitq.cluster.CatalogPublisher;
import io.fitq.cluster.ClusterException;
import io.fitq.cluster.Connection;
import io.fitq.selection.ListedItem;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import io.fitq.support.Backend;
import io.fitq.support.Events;
import io.fitq.support.Pairs;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each {@code connect} is the start of another instance, which has nothing on its disk. */
class ScaleGuardIT {
  private static final String DOLLARS = "rule=track slope=0.3 range=0,100";
  private static final String CENTS = "rule=track slope=0.003 range=0,10000";
  private static final String YES_AT_40 = "{'difficulty':40,'response':true}";

  @TempDir private Path directory;

  @Test
  void centsAreRefusedOverDollarsAndEachWayOutWorks() {
    try (Deployment fitq = deploy("RULE=track", "SLOPE=0.3", "RANGE=0,100")) {
      connect(fitq, "default", CENTS);
      fitq.start();
      fitq.backend.ask("ada", YES_AT_40);

      Throwable refusal = catchThrowable(() -> connect(fitq, "default", CENTS));

      assertThat(refusal)
          .isInstanceOf(ClusterException.class)
          .hasMessageContainingAll("trait default", "0.3 and is 0.003", "new name", "sameUnitsAs");
      assertThatThrownBy(() -> connect(fitq, "*", CENTS)).hasMessage(refusal.getMessage());
      connect(fitq, "cents", CENTS);
      String stated = " sameUnitsAs=" + refusal.getMessage().replaceAll(".*(scale-\\w+).*", "$1");
      connect(fitq, "default", CENTS + stated);
      assertThatThrownBy(() -> connect(fitq, "default", DOLLARS + stated))
          .as("the statement holds for one change")
          .isInstanceOf(ClusterException.class);
      connect(fitq, "default", "rule=track slope=0.001 range=0,15000");

      fitq.backend.send(RecordType.EVENT, null, "ada", Events.bytes(FORGET));
      Backend.await(() -> catchThrowable(() -> connect(fitq, "default", DOLLARS)) == null);
    }
  }

  @Test
  void profilesOfFormatTwoAreGuardedByTheSettingsOfTheirSessions() throws IOException {
    try (Deployment fitq = deploy();
        Producer<byte[], byte[]> producer =
            fitq.backend.connection().cluster().producer(Map.of())) {
      fitq.prepare();
      List<String> lines =
          Files.readAllLines(Path.of("src/test/resources/io/fitq/state/format-2.hex"));
      // The fixture is in the order of its keys, while a changelog has the settings first.
      for (int line = lines.size() - 1; line >= 0; line--) {
        String[] hex = lines.get(line).split(" ", -1);
        byte[] key = HexFormat.of().parseHex(hex[0]);
        byte[] value = HexFormat.of().parseHex(hex[1]);
        producer.send(new ProducerRecord<>(fitq.changelog(), 0, key, value));
      }
      producer.flush();
      connect(fitq, "another", CENTS);

      assertThatThrownBy(() -> connect(fitq, "größe", "rule=track slope=0.01"))
          .hasMessageContaining("the slope was 1 and is 0.01");
      connect(fitq, "größe", "rule=track slope=0.7");
    }
  }

  @Test
  void anImportOnAnotherScaleIsRefusedOnceThereAreProfiles() {
    try (Deployment fitq = deploy("RULE=track", "CATALOG=true")) {
      Connection connection = fitq.backend.connection();
      ScaleGuard guard = new ScaleGuard(connection, Traits.of(Map.of("default", fitq.settings())));
      new CatalogPublisher(connection, "default").publish(rows(1), others -> true);
      fitq.start();
      guard.checkImport("default", fitq.settings(), rows(100), /* merges= */ false);
      fitq.backend.ask("ada", "{'itemId':'i0','response':true}");

      guard.checkImport("default", fitq.settings(), rows(1.2), /* merges= */ false);
      assertThatThrownBy(() -> guard.checkImport("default", fitq.settings(), rows(100), false))
          .hasMessageContainingAll("another scale", "--same-units");
    }
  }

  private Deployment deploy(String... settings) {
    return new Deployment(SharedBroker.servers(), directory, settings);
  }

  private static void connect(Deployment fitq, String trait, String pairs) {
    Settings settings = Pairs.trait(pairs).build();
    new FitqTopology(fitq.backend.connection(), Traits.of(Map.of(trait, settings)), Observer.NONE)
        .close();
  }

  private static List<ListedItem> rows(double unit) {
    return IntStream.range(0, 12)
        .mapToObj(
            i -> new ListedItem("i" + i, 1 / unit, unit * (i - 6) / 3, 0, 1, null, null, null))
        .toList();
  }
}
