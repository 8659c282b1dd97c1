package io.fitq.release;

import io.fitq.manual.Block;
import io.fitq.manual.ShownOutput;
import io.fitq.manual.Terminals;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.assertj.core.api.SoftAssertions;

/** Follows the release's README and guides with the new jar, which must print what they show. */
final class GuidesCheck implements ReleaseGuard.Check {
  private static final List<String> PAGES =
      List.of("README.md", "docs/recommender.md", "docs/adaptive-test.md", "docs/price-study.md");

  /** The demo and the tests take minutes, and show nothing. */
  private static final String NOT_RUN = "./fitq demo";

  /** Blocks for which a page says to wait or to try again. Repeating them changes nothing. */
  private static final String REPEATED =
      "\\./fitq bank export .*|curl .*\\{\"trait\":\"algebra\",\"type\":\"START\"}'";

  /**
   * A place at which a reader has to depart from a page. It must be needed, and announced.
   *
   * @param changelog words of the upgrade step in CHANGELOG.md
   * @param was text of a command, or of the output that the page shows
   */
  private record Break(String changelog, String was, String is) {}

  private static final String REPEATED_ANSWERS = "only a user's first answer to an item";
  private static final String WITHIN_A_USER = "begins with the AUC within a user";
  private static final String MISFIT = "fits anew those that have changed";

  private static final List<Break> BREAKS =
      List.of(
          new Break(
              "To keep the paper's rule, set `rule: confidence`",
              "./fitq run\n",
              "./fitq run --rule confidence\n"),
          new Break(
              "prints what became of the events",
              "fitq.events: 2400\n",
              "fitq.events: 2400\n\napplied: 2400; …\n"),
          new Break(REPEATED_ANSWERS, "profiles                | 0.42…", "profiles | ≈0.430…"),
          new Break(
              WITHIN_A_USER,
              "| logLoss | auc    |\n| ----------------------- | ------- | ------ |",
              "| logLoss | pooled auc |\n…"),
          new Break(WITHIN_A_USER, "0.6572 |", "≈0.6572 |"),
          new Break(WITHIN_A_USER, "0.4960 |", "≈0.4960 |"),
          new Break(REPEATED_ANSWERS, "…,159\n", "…,57\n"),
          new Break(REPEATED_ANSWERS, "…,145\n", "…,55\n"),
          new Break(REPEATED_ANSWERS, "…,151\n", "…,54\n"),
          new Break(MISFIT, "3 new items fitted", "4 new items fitted"),
          new Break(
              MISFIT,
              "mean 0.86 and deviation 1.10\nwarning: anchor q23 no longer fits its curve: in its 200 answers it is flatter",
              "mean ≈0.86 and deviation ≈1.10…\nanchor q23 is fitted anew…"),
          new Break(
              MISFIT,
              "q41,1.39222,-1.0386,0,1,0.1852,0.2361,200\nq42,1.42889,0.2958,0,1,0.17535,0.135,200\n"
                  + "q43,1.41967,1.1833,0,1,0.17388,0.1317,200",
              "q41,≈1.39,≈-1.04,0,1,…,200\nq42,≈1.43,≈0.30,0,1,…,200\nq43,≈1.42,≈1.18,0,1,…,200"));

  private final Set<Break> needed = new HashSet<>();

  @Override
  public void run(Build release, Build present, SoftAssertions broken) throws Exception {
    try (Terminals terminals =
        new Terminals(present.scratch(), release.file("examples"), present.classPath())) {
      for (String page : PAGES) {
        for (Block block : Block.allOf(release.file(page))) {
          if (block.language().equals("sh") && !block.text().startsWith(NOT_RUN)) {
            follow(block, terminals, broken);
          }
        }
      }
      terminals.stopService();
    }
    for (Break known : BREAKS) {
      if (!present.announces(known.changelog)) {
        broken.fail("CHANGELOG.md does not announce %s", known);
      }
      if (!needed.contains(known)) {
        broken.fail("the guides work without %s", known);
      }
    }
  }

  private void follow(Block block, Terminals terminals, SoftAssertions broken)
      throws InterruptedException {
    BREAKS.stream().filter(known -> (block.text() + "\n").contains(known.was)).forEach(needed::add);
    String commands = mended(block.text(), BREAKS);
    String shown = mended(block.shown(), BREAKS);
    Instant deadline = Instant.now().plus(Service.PATIENCE.dividedBy(3));
    while (true) {
      Terminals.Result result =
          commands.startsWith("./fitq run") ? terminals.serve(commands) : terminals.run(commands);
      if (result.exitCode() == 0 && ShownOutput.matches(shown, result.printed())) {
        for (Break known : BREAKS) {
          List<Break> others = new ArrayList<>(BREAKS);
          others.remove(known);
          if (!ShownOutput.matches(mended(block.shown(), others), result.printed())) {
            needed.add(known);
          }
        }
        return;
      }
      if (!commands.matches(REPEATED) || Instant.now().isAfter(deadline)) {
        broken.fail(
            "%s shows%n%s%nbut its commands exit with %d and print%n%s",
            block.place(), shown, result.exitCode(), result.printed());
        return;
      }
      Thread.sleep(500);
    }
  }

  private static String mended(String text, List<Break> breaks) {
    String lines = text + "\n";
    for (Break known : breaks) {
      lines = lines.replace(known.was, known.is);
    }
    return lines.stripTrailing();
  }
}
