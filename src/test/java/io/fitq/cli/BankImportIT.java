package io.fitq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fitq.config.Config;
import io.fitq.config.Connections;
import io.fitq.config.Layer;
import io.fitq.support.SharedBroker;
import io.fitq.wire.RecordType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BankImportIT {
  @Test
  void standardErrorsCountOnceAServiceLearnsItems(@TempDir Path directory) throws IOException {
    Map<String, String> environment =
        Map.of(
            "FITQ_BOOTSTRAP_SERVERS",
            SharedBroker.servers(),
            "FITQ_TOPIC_PREFIX",
            "bank-" + UUID.randomUUID());
    Terminal terminal = new Terminal(directory, environment);
    terminal.write("good", "id,b,se_b\nq,1,0.5\n");
    terminal.write("damaged", "id,b,se_b\nq,1,0.5\nr,2,#REF!\n");
    terminal.write("open", "id,b\nq,\n");

    terminal.output("bank import @damaged --trait t");
    assertThat(terminal.err).contains("taken to have a = 1");
    assertThat(terminal.output("bank export --trait t")).contains("q,1,1,0,1,,,0");
    assertThat(terminal.run("bank import @open --trait t")).isEqualTo(2);

    Connections.of(Config.load(null, environment, new Layer()))
        .ensureTopics(List.of(RecordType.ITEM_ESTIMATE));

    assertThat(terminal.json("bank import @open --trait t").get("unknown").asInt()).isEqualTo(1);
    assertThat(terminal.json("bank import @good --trait t").get("startingBeliefs").asInt())
        .isEqualTo(1);
    assertThat(terminal.err).isEmpty();
    assertThat(terminal.run("bank import @damaged --trait t")).isEqualTo(2);
    assertThat(terminal.err).contains("line 3: column 'se_b' must be a number");

    Path file = directory.resolve("known-items.yaml");
    Files.writeString(file, "traits: {t: {catalog: true}}");
    Map<String, String> namingTheFile = new HashMap<>(environment);
    namingTheFile.put("FITQ_CONFIG", file.toString());
    assertThat(new Terminal(directory, namingTheFile).run("bank import @open --trait t"))
        .as("the trait's own settings outweigh the topics")
        .isEqualTo(2);
  }
}
