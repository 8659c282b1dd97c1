package io.fitq.release;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.session.Estimate;
import io.fitq.session.Learner;
import io.fitq.session.Query;
import io.fitq.session.Settings;
import io.fitq.state.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A user of the library, compiled against a release. It saves the snapshots that its directory
 * lacks. Then it restores each, goes on with it, and prints the outcome.
 */
public final class SnapshotProgram {
  private static final List<String> TRAITS =
      List.of(
          "epsilon=0.5",
          "rule=sharp",
          "rule=robust epsilon=2",
          "rule=budget budget=40",
          "rule=precision standardError=0.3",
          "rule=classify cut=0.3 epsilon=0.25",
          "catalog=true chooseAmong=3 epsilon=1",
          "rule=sharp profile=true",
          "rule=track");

  private static final Catalog CATALOG =
      Catalog.of(
          IntStream.range(0, 200)
              .mapToObj(i -> new CatalogItem("q" + i, Item.of(1.2, (i % 40 - 20) / 8.0), null))
              .toList());

  private SnapshotProgram() {}

  public static void main(String[] args) throws IOException {
    for (String trait : TRAITS) {
      boolean isEndless = trait.contains("track");
      for (int steps : new int[] {20, 1000}) {
        String name = trait + " after " + steps;
        Path file = Path.of(args[0], name);
        Path profile = Path.of(args[0], name + ", profile");
        boolean hasCatalog = trait.contains("catalog");
        if (!Files.exists(file)) {
          Learner learner =
              hasCatalog
                  ? Learner.start(settings(trait), CATALOG, 1)
                  : Learner.start(settings(trait), 1);
          answer(learner, steps);
          Files.write(file, Snapshots.save(learner));
          if (isEndless || trait.contains("profile")) {
            Files.write(profile, Snapshots.save(learner.profile()));
          }
        }
        byte[] bytes = Files.readAllBytes(file);
        Learner learner =
            hasCatalog ? Snapshots.restoreLearner(bytes, CATALOG) : Snapshots.restoreLearner(bytes);
        // What track learns next follows today's defaults.
        answer(learner, isEndless ? 0 : 1000);
        System.out.println(name + ": " + describe(learner));
        if (Files.exists(profile)) {
          var restored = Snapshots.restoreProfile(Files.readAllBytes(profile));
          System.out.printf(
              "%s: %.9f %.9f %d %s %s%n",
              profile.getFileName(),
              restored.estimate(),
              restored.deviation(),
              restored.responses(),
              restored.updatedAt(),
              restored.certificate());
        }
      }
    }
  }

  private static Settings settings(String trait) {
    Settings.Builder builder = Settings.builder();
    for (String pair : trait.split(" ")) {
      builder.parse(pair.split("=")[0], pair.split("=")[1]);
    }
    return builder.build();
  }

  private static void answer(Learner learner, int steps) {
    Random person = new Random(1);
    for (int step = 0; step < steps && learner.isOpen(); step++) {
      if (step == 2) {
        learner.skip();
      } else {
        learner.respond(
            person.nextDouble() < 1 / (1 + Math.exp(learner.query().difficulty() - 0.7)));
      }
    }
  }

  private static String describe(Learner learner) {
    if (learner.isOpen()) {
      Query query = learner.query();
      return "step %d at %.9f, %.9f".formatted(query.step(), query.difficulty(), query.estimate());
    }
    Estimate end = learner.result();
    return "%s under %s, %.9f in %.9f to %.9f, %d responses"
        .formatted(
            end.outcome(), end.rule(), end.estimate(), end.lower(), end.upper(), end.responses());
  }
}
