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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    assertThat(terminal.json("bank import @open --trait t --replace").get("unknown").asInt())
        .isEqualTo(1);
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

  @Test
  void aFileOfCurvesAloneKeepsTheTags(@TempDir Path directory) {
    Terminal terminal = onTopicsOfItsOwn(directory);
    terminal.write("tagged", "id,b,tags\nq,1,fish\nr,2,hot\n");
    terminal.write("curves", "id,b\nq,1.5\nr,2\n");
    terminal.write("retagged", "id,b,tags\nq,1,\nr,2,sweet\n");
    terminal.output("bank import @tagged --trait t");

    terminal.output("bank import @curves --trait t");
    assertThat(terminal.output("bank export --trait t")).contains("q,1,1.5,", "fish", "hot");
    terminal.output("bank import @retagged --trait t");
    assertThat(terminal.output("bank export --trait t"))
        .contains("sweet")
        .doesNotContain("fish", "hot");
    terminal.output("bank import @curves --trait t --replace");
    assertThat(terminal.output("bank export --trait t")).doesNotContain("sweet");
  }

  @Test
  void itemsThatTheFileLacksAreDeletedOnlyOnRequest(@TempDir Path directory) {
    Terminal terminal = onTopicsOfItsOwn(directory);
    terminal.write("all", "id,b\nq,1\nr,2\ns,3\n");
    terminal.write("few", "id,b\nq,7\n");
    terminal.output("bank import @all --trait t");
    String before = terminal.output("bank export --trait t");

    assertThat(terminal.run("bank import @few --trait t")).isEqualTo(2);
    assertThat(terminal.err).contains("lacks 2 of the items", "--merge", "--replace");
    assertThat(terminal.output("bank export --trait t")).isEqualTo(before);

    terminal.output("bank import @few --trait t --merge");
    assertThat(terminal.output("bank export --trait t")).contains("q,1,7,", "r,1,2,", "s,1,3,");
    assertThat(terminal.output("bank import @few --trait t --replace")).contains("removed: 2");
    assertThat(terminal.output("bank export --trait t").lines()).hasSize(2);
  }

  @Test
  void aMergePastTheLimitOfFeaturesIsRefused(@TempDir Path directory) {
    Terminal terminal = onTopicsOfItsOwn(directory);
    String names = IntStream.range(0, 256).mapToObj(i -> ",x" + i).collect(Collectors.joining());
    terminal.write("full", "id,b" + names + "\nq,1" + ",1".repeat(256) + "\n");
    terminal.write("more", "id,b,xy\nr,1,1\n");
    terminal.output("bank import @full --trait t --feature-columns x*");

    assertThat(terminal.run("bank import @more --trait t --feature-columns x* --merge"))
        .isPositive();
    assertThat(terminal.err)
        .contains("nothing was imported, since a catalog may have 256 features");
    assertThat(terminal.output("bank import @more --trait t --feature-columns x* --replace"))
        .contains("removed: 1");
  }

  private static Terminal onTopicsOfItsOwn(Path directory) {
    String prefix = "bank-" + UUID.randomUUID();
    return new Terminal(
        directory,
        Map.of("FITQ_BOOTSTRAP_SERVERS", SharedBroker.servers(), "FITQ_TOPIC_PREFIX", prefix));
  }
}
