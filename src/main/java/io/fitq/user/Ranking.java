package io.fitq.user;

import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request for the items that a user is most likely to say yes to.
 *
 * @param candidates the items to rank, answered or not; null for all that the user has not answered
 */
public record Ranking(int limit, @Nullable Set<String> candidates, Set<String> exclude) {
  public static final int DEFAULT_LIMIT = 10;
  public static final int MAX_LIMIT = 1000;

  /** A tag of an item, and what the user's taste for it adds to the log-odds of a yes. */
  public record Reason(String tag, double effect) {}

  /**
   * An item in a ranking.
   *
   * @param rating the expected one, if the trait has ratings
   * @param because the tags that most speak for it, the strongest first
   */
  public record Pick(
      String itemId, double probability, @Nullable Double rating, List<Reason> because) {}

  /** The id settles ties, so that every instance gives the same order. */
  private static final Comparator<Pick> BEST_FIRST =
      Comparator.comparingDouble(Pick::probability).reversed().thenComparing(Pick::itemId);

  public Ranking {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new IllegalArgumentException("limit must be a whole number from 1 to " + MAX_LIMIT);
    }
  }

  /** Ranks learnt items, best first. A candidate that nobody has seen counts as a new item. */
  public List<Pick> of(UserModel user, AnswerLog answers, LiveItems items) {
    return best(
        user,
        answers,
        (candidates == null ? items.all() : candidates.stream().map(items::find))
            .map(item -> Question.of(item, user.belief())));
  }

  /** Ranks a catalog's items, best first. A candidate that it lacks is left out. */
  public List<Pick> of(UserModel user, AnswerLog answers, Catalog catalog) {
    Stream<CatalogItem> items =
        candidates == null
            ? catalog.items().stream()
            : candidates.stream().flatMap(id -> Stream.ofNullable(catalog.get(id)));
    return best(
        user, answers, items.map(item -> Objects.requireNonNull(Question.of(catalog, item.id()))));
  }

  private List<Pick> best(UserModel user, AnswerLog answers, Stream<Question> questions) {
    Predicate<String> answered = candidates == null ? answers.answeredItems() : id -> false;
    PriorityQueue<Pick> worstFirst = new PriorityQueue<>(BEST_FIRST.reversed());
    questions.forEach(
        question -> {
          String id = Objects.requireNonNull(question.itemId());
          Pick pick = new Pick(id, user.chance(question), null, List.of());
          if (Double.isNaN(pick.probability())) {
            throw new ArithmeticException("the response curve gave NaN");
          }
          // Whether it was answered takes a digest, so only an item that would get in is asked.
          if ((worstFirst.size() < limit || BEST_FIRST.compare(pick, worstFirst.element()) < 0)
              && !exclude.contains(id)
              && !answered.test(id)) {
            worstFirst.add(pick);
            if (worstFirst.size() > limit) {
              worstFirst.remove();
            }
          }
        });
    return worstFirst.stream().sorted(BEST_FIRST).toList();
  }
}
