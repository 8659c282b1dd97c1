package io.fitq.bench;

import io.fitq.model.Item;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import io.fitq.session.Estimate;
import io.fitq.session.Settings;
import io.fitq.simulation.ClosedLoop;
import io.fitq.simulation.FaithfulUsers;
import io.fitq.simulation.ItemErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The closed loop of docs/items.md: how well items are learnt, and what certificates on them do.
 */
public final class LearntItemsStudy {
  private static final int ITEMS = 300;
  private static final int RESPONSES = 30;

  private final SplittableRandom random;
  private final List<CatalogItem> truth = new ArrayList<>();
  private final ClosedLoop loop;
  private final String drift;
  private int made;

  public LearntItemsStudy(long seed) {
    this(seed, "0");
  }

  /** The users stand still, whatever drift for each response their profiles allow for. */
  public LearntItemsStudy(long seed, String drift) {
    this.drift = drift;
    random = new SplittableRandom(seed);
    while (truth.size() < ITEMS) {
      truth.add(newItem());
    }
    loop =
        new ClosedLoop(
            settings("track"), truth.stream().map(item -> ListedItem.unknown(item.id())).toList());
  }

  /** Takes the number of seeds, and of the fresh users that each rule gets under each. */
  public static void main(String[] args) {
    int seeds = args.length > 0 ? Integer.parseInt(args[0]) : 3;
    int fresh = args.length > 1 ? Integer.parseInt(args[1]) : 1000;
    for (int seed = 1; seed <= seeds; seed++) {
      LearntItemsStudy study = new LearntItemsStudy(seed);
      study.teach(1000);
      study.report("seed " + seed + ", 1,000 users", fresh);
      study.teach(1000);
      study.report("seed " + seed + ", 2,000 users", fresh);
      study.teach(8000);
      study.report("seed " + seed + ", 10,000 users", fresh);
      study.teach(90_000);
      study.report("seed " + seed + ", 100,000 users", 0);
      LearntItemsStudy changing = new LearntItemsStudy(seed);
      changing.teach(10_000);
      for (int round = 1; round < 10; round++) {
        changing.replaceATenth();
        changing.teach(10_000);
      }
      changing.report("seed " + seed + ", 100,000 users, items replaced", 0);
      LearntItemsStudy loyal = new LearntItemsStudy(seed, "0.05");
      loyal.teach(5000, 300);
      loyal.report("seed " + seed + ", 5,000 users of 300 responses, default drift", fresh);
    }
  }

  /** The shares of fresh users who were certified, and who got a wrong certificate. */
  public record Certificates(double certified, double wrong, double questions) {}

  public void teach(int users) {
    teach(users, RESPONSES);
  }

  public void teach(int users, int responses) {
    Settings track = settings("track");
    FaithfulUsers people = new FaithfulUsers(loop, Catalog.of(truth), random);
    for (int user = 0; user < users; user++) {
      double theta = random.nextGaussian();
      people.run(track, theta, responses, true, random.nextLong());
    }
  }

  public void replaceATenth() {
    for (int i = 0; i < ITEMS / 10; i++) {
      CatalogItem fresh = newItem();
      loop.items().list(truth.set(random.nextInt(ITEMS), fresh).id(), null);
      loop.items().list(fresh.id(), ListedItem.unknown(fresh.id()));
    }
  }

  public ItemErrors errors() {
    return ItemErrors.of(truth, id -> loop.items().find(id).belief());
  }

  /** These users teach nothing, so that all of them meet the items as they are now. */
  public Certificates certify(String rule, int users) {
    Settings settings = settings(rule);
    FaithfulUsers people = new FaithfulUsers(loop, Catalog.of(truth), random);
    double certified = 0;
    double wrong = 0;
    double questions = 0;
    for (int user = 0; user < users; user++) {
      double theta = random.nextGaussian();
      Estimate result = people.run(settings, theta, Integer.MAX_VALUE, false, random.nextLong());
      if (result.certified()) {
        certified++;
        questions += result.responses();
        wrong += Math.abs(result.estimate() - theta) > result.epsilon() ? 1 : 0;
      }
    }
    return new Certificates(certified / users, wrong / users, questions / certified);
  }

  private void report(String when, int fresh) {
    ItemErrors errors = errors();
    System.out.printf(
        "%s: RMSE %.3f, bias %.3f, regression %.3f, error/SE %.2f, slopes %.2f%n",
        when,
        errors.rmse(),
        errors.bias(),
        errors.regression(),
        errors.errorRatio(),
        errors.slopeCorrelation());
    for (String rule : fresh == 0 ? List.<String>of() : List.of("confidence", "sharp")) {
      Certificates shares = certify(rule, fresh);
      System.out.printf(
          "  %s: certified %.1f%%, wrong %.1f%%, after %.0f counted responses%n",
          rule, 100 * shares.certified(), 100 * shares.wrong(), shares.questions());
    }
  }

  private CatalogItem newItem() {
    Item item = Item.of(Math.exp(0.3 * random.nextGaussian()), 1.3 * random.nextGaussian());
    return new CatalogItem("i" + made++, item, null);
  }

  private Settings settings(String rule) {
    return Settings.builder()
        .parse("rule", rule)
        .parse("learnItems", "true")
        .parse("itemDeviation", "1.5")
        .parse("driftPerResponse", drift)
        .parse("driftPerDay", "0")
        .build();
  }
}
