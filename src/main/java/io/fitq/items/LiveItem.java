package io.fitq.items;

import io.fitq.model.Belief;
import io.fitq.model.Beliefs;
import io.fitq.model.Description;
import io.fitq.model.Item;
import io.fitq.model.Loadings;
import io.fitq.model.Weights;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ListedItem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An item as it stands now: what the catalog says of it, and what has been learnt.
 *
 * @param row null if the catalog does not list it
 * @param learnt null until it has had a response
 * @param start the belief that its first response starts from
 * @param voted its difficulty once its votes are allowed for; null if it has none
 * @param weights those of its tags and features
 */
public record LiveItem(
    String id,
    @Nullable ListedItem row,
    @Nullable LearntItem learnt,
    ItemBelief start,
    ItemRules rules,
    @Nullable Belief voted,
    Weights weights) {
  /** The largest a·se_b at which an item's responses are evidence for a certificate. */
  public static final double MOST_DOUBT = 0.3;

  private static final int FEWEST_ANSWERS = 8;

  /** In the choice of an item, the weight of se_b² beside a², both in units of the slope. */
  private static final double CURIOSITY = 40;

  /** Takes the difficulty to start from, for an item whose row gives none. */
  static LiveItem of(
      String id,
      @Nullable ListedItem row,
      @Nullable LearntItem learnt,
      @Nullable Double difficulty,
      ItemRules rules) {
    ItemBelief start;
    if (row == null || row.difficulty() == null) {
      start =
          row == null
              ? rules.start(null, difficulty, null, null)
              : rules.start(row.slope(), difficulty, row.slopeError(), null);
    } else if (row.isKnown()) {
      start = rules.start(row.slopeOr(1), row.difficulty(), null, null);
    } else {
      start = rules.start(row.slope(), row.difficulty(), row.slopeError(), row.difficultyError());
    }
    return new LiveItem(id, row, learnt, start, rules, null, Weights.NONE);
  }

  /** Takes its difficulty once its votes are allowed for, or null to leave them out. */
  public LiveItem withVotes(@Nullable Belief difficulty) {
    return Objects.equals(difficulty, voted)
        ? this
        : new LiveItem(id, row, learnt, start, rules, difficulty, weights);
  }

  /** Returns it with tags and features. If it has no difficulty yet, it starts from their likes. */
  LiveItem described(Weights described, SharedTastes shared, boolean placed) {
    ItemBelief from = start;
    if (learnt == null && !placed) {
      Belief liking = shared.liking(described, rules.tagVariance());
      from =
          new ItemBelief(
              start.slope(),
              Item.bounded(start.difficulty() - liking.mean()),
              start.slopeError(),
              Math.hypot(start.difficultyError(), Math.sqrt(liking.variance())),
              0);
    }
    return new LiveItem(id, row, learnt, from, rules, voted, described);
  }

  /** Says whether the catalog gives it a difficulty, be it only one to start from. */
  boolean isPlaced() {
    return row != null && row.difficulty() != null;
  }

  public Appeal appeal() {
    return learnt == null ? Appeal.NONE : learnt.appeal();
  }

  /** Returns what the catalog says of it, or else the tags that events have given it. */
  public Description description() {
    return row != null && !row.description().isEmpty()
        ? row.description()
        : Description.of(appeal().tags());
  }

  /** Returns its appeal to each of the trait's hidden tastes. */
  public Beliefs vector() {
    Beliefs own = appeal().vector();
    return rules.tastes() == 0
        ? Beliefs.NONE
        : Appeal.fitted(own.size() == 0 ? listedVector() : own, rules.tastes(), id);
  }

  /** Returns the vector that the catalog gives it. */
  public Beliefs listedVector() {
    return row == null ? Beliefs.NONE : row.vector();
  }

  public Loadings loadings() {
    return Loadings.of(weights, vector(), belief().slope());
  }

  /** Says whether the catalog fixes its curve. */
  public boolean isKnown() {
    return row != null && row.isKnown();
  }

  /** Returns the belief in use. A known item's has no errors. */
  public ItemBelief belief() {
    if (isKnown()) {
      return new ItemBelief(start.slope(), start.difficulty(), 0, 0, 0);
    }
    return voted == null ? withoutVotes() : withoutVotes().with(voted);
  }

  private ItemBelief withoutVotes() {
    return learnt == null ? start : learnt.belief();
  }

  public long answers() {
    return learnt == null ? 0 : learnt.answers();
  }

  public boolean runsBackwards() {
    return learnt != null && learnt.backwards();
  }

  public double floor() {
    return row == null ? 0 : row.floor();
  }

  public double ceiling() {
    return row == null ? 1 : row.ceiling();
  }

  public @Nullable String group() {
    return row == null ? null : row.group();
  }

  /** Says whether its responses are evidence for a certificate. Votes do not make it so. */
  public boolean isSettled() {
    return isKnown() ? !runsBackwards() : withoutVotes().doubt() <= MOST_DOUBT && isPlausible();
  }

  /** Says whether it is settled, and on a scale that does not move. */
  public boolean isAnchor() {
    return isKnown() && isSettled();
  }

  /**
   * Small errors are not enough. A slope at the lower limit is known to be wrong, and a narrow
   * prior says nothing about this item.
   */
  private boolean isPlausible() {
    return belief().slope() > rules.leastSlope()
        && !runsBackwards()
        && (isPlaced() || answers() >= FEWEST_ANSWERS);
  }

  /** Returns its curve for such a user, flattened by what is not known of the item. */
  public Item curveFor(Belief user) {
    ItemBelief belief = belief();
    double slope = rules.flattenedSlope(belief, user);
    if (rules.tastes() == 0 && !isKnown()) {
      // A curve that was learnt beside hidden tastes is steeper than θ alone bears out.
      slope = Math.max(Item.MIN_SLOPE, slope * rules.flattening(appeal().vector().squaredLength()));
    }
    return new Item(slope, belief.difficulty(), floor(), ceiling());
  }

  /** Returns what to tell the item about a response to it. */
  public ItemNews.Answer answer(boolean yes, Belief user) {
    return answer(yes, user, Encounter.NONE);
  }

  public ItemNews.Answer answer(boolean yes, Belief user, Encounter met) {
    return new ItemNews.Answer(id, yes, user, origin(), row != null, met);
  }

  public ItemNews.Skip skip() {
    return new ItemNews.Skip(id, origin());
  }

  /** Returns what to tell the item about a vote. */
  public ItemNews.Vote vote(String opponent, Votes.Result result) {
    return new ItemNews.Vote(id, opponent, result, origin(), row != null);
  }

  private ItemNews.Start origin() {
    return new ItemNews.Start(start, floor(), ceiling());
  }

  /**
   * Returns the curve by which it competes for the next question. Going by slopes alone, the third
   * of the items that look steepest would get nearly all responses, and the rest would stay rough.
   * So an item that is past its first few answers counts as steeper while its difficulty is unsure.
   */
  CatalogItem ranked() {
    ItemBelief belief = belief();
    double slope = rules.flattenedSlope(belief, new Belief(belief.difficulty(), 0));
    if (rules.curious() && belief.doubt() <= 2 * MOST_DOUBT && isPlausible()) {
      double error = Math.min(belief.doubt(), MOST_DOUBT) / belief.slope();
      double unsure = rules.slope() * rules.slope() * error;
      slope = Math.min(Item.MAX_SLOPE, Math.sqrt(slope * slope + CURIOSITY * unsure * unsure));
    }
    return new CatalogItem(
        id,
        new Item(slope, belief.difficulty(), floor(), ceiling()),
        group(),
        row == null ? Description.NONE : row.description());
  }

  /**
   * Returns how well it is known, in steps of √2 times the answers. A starting belief counts as the
   * answers that it would take. Standard errors would not do: an item that nearly everybody gets
   * right keeps a large one for ever.
   */
  int familiarity() {
    double answers = answers() + Math.min(1e9, 4 / (start.doubt() * start.doubt()));
    return Math.max(0, Math.getExponent(answers * answers));
  }
}
