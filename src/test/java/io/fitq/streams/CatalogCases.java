package io.fitq.streams;

import static io.fitq.support.Events.START;
import static io.fitq.support.Events.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.fitq.cluster.ClusterException;
import io.fitq.model.Item;
import io.fitq.selection.CatalogItem;
import io.fitq.support.Backend;
import io.fitq.support.Imports;
import io.fitq.support.Reply;
import io.fitq.wire.RecordType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Catalogs on the real items topic. */
interface CatalogCases extends OnKafka {
  @Test
  default void aSessionRunsToItsEndWhileTheCatalogIsEdited(@TempDir Path directory) {
    try (Deployment fitq = deploy(directory, "CATALOG=true", "EPSILON=1")) {

      Imports.known(fitq.backend.connection(), "default", items("old-", 200));
      fitq.start();
      List<String> asked = new ArrayList<>();
      Reply reply = fitq.backend.ask("ada", START);
      while (reply.isQuery()) {
        asked.add(reply.itemId());
        byte[] edit = reply.step() % 2 == 0 ? null : bytes("{'b':50}");
        fitq.backend.send(RecordType.ITEM, null, "default/" + reply.itemId(), edit);
        if (reply.step() == 10) {
          assertThat(Imports.known(fitq.backend.connection(), "default", items("new-", 200)))
              .isEqualTo(195);
          awaitEdits(fitq);
        }
        boolean yes = reply.step() % 2 == 0;
        reply =
            fitq.backend.ask("ada", "{'response':%s,'itemId':'%s'}".formatted(yes, reply.itemId()));
      }
      assertThat(reply.outcome()).isEqualTo("CERTIFIED");
      assertThat(reply.estimate().get("estimate").asDouble()).isBetween(-2.0, 2.0);
      assertThat(asked).doesNotHaveDuplicates().hasSize(reply.responses());
      assertThat(asked.subList(10, asked.size()))
          .isNotEmpty()
          .allMatch(id -> id.startsWith("new-"));
    }
  }

  @Test
  default void anInvalidItemIsSkippedAndReportedAtEveryStart(@TempDir Path directory) {
    try (Deployment fitq = deploy(directory, "CATALOG=true")) {
      Imports.known(fitq.backend.connection(), "default", items("good-", 1));
      fitq.start();
      awaitEdits(fitq);
      assertThat(fitq.backend.ask("ada", START).itemId()).isEqualTo("good-0");
      fitq.restartOnAnEmptyDisk();
      assertThat(fitq.heard.skippedItems).hasValue(2);
      assertThat(fitq.backend.ask("bob", START).itemId()).isEqualTo("good-0");
      fitq.restart();
      assertThat(fitq.heard.skippedItems).hasValue(3);
      assertThat(fitq.backend.ask("eve", START).itemId()).isEqualTo("good-0");
    }
  }

  @Test
  default void anItemsTopicThatDeletesOldRecordsRefusesStartUp(@TempDir Path directory)
      throws Exception {
    try (Deployment fitq = deploy(directory);
        Admin admin = fitq.backend.connection().cluster().admin()) {
      ConfigResource items = new ConfigResource(ConfigResource.Type.TOPIC, fitq.prefix + ".items");
      ConfigEntry policy = new ConfigEntry("cleanup.policy", "delete");
      AlterConfigOp change = new AlterConfigOp(policy, AlterConfigOp.OpType.SET);
      admin.incrementalAlterConfigs(Map.of(items, List.of(change))).all().get();
      Backend.await(
          () -> {
            var config = admin.describeConfigs(List.of(items)).all().get().get(items);
            return config.get(policy.name()).value().equals(policy.value());
          });
      assertThatExceptionOfType(ClusterException.class)
          .isThrownBy(fitq::start)
          .withMessageContaining("cleanup.policy=compact");
    }
  }

  /** Once an invalid record has been reported, all the records before it have been applied. */
  private static void awaitEdits(Deployment fitq) {
    fitq.backend.send(RecordType.ITEM, null, "default/invalid", bytes("{'a':-1,'b':0}"));
    Backend.await(() -> fitq.heard.skippedItems.get() == 1);
  }

  private static List<CatalogItem> items(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new CatalogItem(prefix + i, Item.of(1, i / 50.0 - 2), null))
        .toList();
  }
}
