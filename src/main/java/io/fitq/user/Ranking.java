package io.fitq.user;

import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Weights;
import io.fitq.selection.Catalog;
import io.fitq.selection.ItemTable.Seeker;
import io.fitq.session.Pick;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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

  private static final int MOST_REASONS = 3;

  private record Scored(String id, Question question, double chance) {}

  /** The id settles ties, so that every instance gives the same order. */
  private static final Comparator<Scored> BEST_FIRST =
      Comparator.comparingDouble(Scored::chance).reversed().thenComparing(Scored::id);

  public Ranking {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new IllegalArgumentException("limit must be a whole number from 1 to " + MAX_LIMIT);
    }
  }

  /** Ranks learnt items, best first. A candidate that nobody has seen counts as a new item. */
  public List<Pick> of(UserModel user, AnswerLog answers, LiveItems items) {
    Collection<String> ids =
        candidates != null
            ? candidates
            : items.likeliest(seeker(user, items::liking), contenders(), allowed(answers));
    return best(user, ids.stream().map(id -> Question.of(items.find(id), user.belief())));
  }

  /** Ranks a catalog's items, best first. A candidate that it lacks is left out. */
  public List<Pick> of(UserModel user, AnswerLog answers, Catalog catalog) {
    Collection<String> ids =
        candidates != null
            ? candidates
            : catalog.table().likeliest(seeker(user, tag -> 0), contenders(), allowed(answers));
    return best(user, ids.stream().flatMap(id -> Stream.ofNullable(Question.of(catalog, id))));
  }

  /**
   * The table's scores are a few percent off, which moves an item by far fewer places than this.
   */
  private int contenders() {
    return 3 * limit + 32;
  }

  private Predicate<String> allowed(AnswerLog answers) {
    return answers.answeredItems().or(exclude::contains).negate();
  }

  private static Seeker seeker(UserModel user, ToDoubleFunction<String> shared) {
    return user instanceof TasteModel tastes && user.learnsTastes()
        ? new Seeker(user.belief(), tastes.hidden(), tastes::taste, shared)
        : new Seeker(user.belief(), HiddenTastes.NONE, tag -> new Belief(0, 0), shared);
  }

  private List<Pick> best(UserModel user, Stream<Question> questions) {
    return questions
        .map(question -> scored(user, question))
        .filter(item -> !exclude.contains(item.id()))
        .sorted(BEST_FIRST)
        .limit(limit)
        .map(item -> pick(user, item))
        .toList();
  }

  private static Scored scored(UserModel user, Question question) {
    double chance = user.chance(question);
    if (Double.isNaN(chance)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return new Scored(Objects.requireNonNull(question.itemId()), question, chance);
  }

  private static Pick pick(UserModel user, Scored item) {
    if (!(user instanceof TasteModel tastes)) {
      return new Pick(item.id(), item.chance(), null, List.of());
    }
    Weights named = user.learnsTastes() ? item.question().loadings().named() : Weights.NONE;
    double slope = item.question().loadings().slope();
    List<Pick.Reason> because =
        IntStream.range(0, named.size())
            .mapToObj(
                at ->
                    new Pick.Reason(
                        named.name(at),
                        slope * named.value(at) * tastes.taste(named.name(at)).mean()))
            .filter(reason -> reason.effect() > 0)
            .sorted(Comparator.comparingDouble(Pick.Reason::effect).reversed())
            .limit(MOST_REASONS)
            .toList();
    return new Pick(item.id(), item.chance(), tastes.expectedRating(item.chance()), because);
  }
}
