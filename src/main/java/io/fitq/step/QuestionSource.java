package io.fitq.step;

import static java.util.Objects.requireNonNull;

import io.fitq.inference.Promise;
import io.fitq.items.Choice;
import io.fitq.items.LiveItem;
import io.fitq.items.LiveItems;
import io.fitq.model.Belief;
import io.fitq.model.Description;
import io.fitq.selection.Catalog;
import io.fitq.selection.CatalogItem;
import io.fitq.selection.ItemPicker;
import io.fitq.selection.ItemPool;
import io.fitq.session.OnSkip;
import io.fitq.session.Refusal.Reason;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Answer;
import io.fitq.user.Pair;
import io.fitq.user.Question;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a session's questions come from: plain difficulties, known items, or learnt ones. */
sealed interface QuestionSource {
  /** Throws {@link Refused} if the session's items are not to be had. */
  static QuestionSource of(SessionHeader header, StepContext around, Profiling profiling) {
    Settings settings = header.settings();
    LiveItems items = around.items();
    if (settings.learnsItems()) {
      if (items == null) {
        // The catalog alone would pass rough starting beliefs off as known items.
        throw notReady(
            "the session began under learnItems, which is now off; send CLOSE, and then START");
      }
      if (ItemLearning.cutsWithoutScale(settings, items)) {
        throw notReady(ItemLearning.CUT_WITHOUT_SCALE);
      }
      return new Learnt(items, items.listing(), profiling.model().belief(), settings);
    }
    if (!settings.get(Setting.CATALOG)) {
      return new Plain();
    }
    if (around.catalog() == null) {
      throw notReady(
          "trait '" + header.trait() + "' has no whole catalog yet; run fitq bank import");
    }
    return new Known(around.catalog());
  }

  /** Works out what the user saw and said. Throws {@link Refused} if that cannot be known. */
  Response response(SessionHeader header, Event event, @Nullable Question pending);

  /**
   * Returns the item to ask, or null if there is none.
   *
   * @param pick is an {@link ItemPicker} that knows the session
   */
  @Nullable Question choose(
      @Nullable List<String> candidates, Function<ItemPool, @Nullable CatalogItem> pick, long seed);

  /** Says whether it offers items of its own, so that a session can run out of them. */
  boolean listsItems();

  private static Refused notReady(String message) {
    return new Refused(Reason.CATALOG_NOT_READY, message);
  }

  private static Response answering(
      Question shown, SessionHeader header, Event event, @Nullable Question pending) {
    boolean silent =
        event.type() == Event.Type.SKIP
            && (header.settings().get(Setting.ON_SKIP) != OnSkip.WRONG || shown.versus() != null);
    // The session's rule and its pending query may be older than the trait's settings.
    String problem = Admission.ofAnswer(event, shown, pending, header.settings());
    if (problem != null) {
      throw new Refused(Reason.INVALID_FIELD, problem);
    }
    return new Response(event, shown, silent ? Answer.None.SKIPPED : event.answer(), pending);
  }

  record Plain() implements QuestionSource {
    @Override
    public Response response(SessionHeader header, Event event, @Nullable Question pending) {
      return answering(shown(header, event, pending).tagged(event.tags()), header, event, pending);
    }

    private static Question shown(SessionHeader header, Event event, @Nullable Question pending) {
      Double difficulty = event.difficulty();
      if (event.versus() != null || (difficulty == null && event.itemId() != null)) {
        throw new Refused(
            Reason.UNKNOWN_ITEM,
            "itemId needs a trait with catalog: true; send the difficulty instead");
      }
      // A client that echoes a catalog query's difficulty without its id still means that item.
      return difficulty == null || (pending != null && isEcho(header, difficulty, pending))
          ? requireNonNull(pending)
          : Question.plain(header.settings(), difficulty);
    }

    @Override
    public @Nullable Question choose(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      return null;
    }

    @Override
    public boolean listsItems() {
      return false;
    }

    /**
     * Says whether a difficulty is the pending one, after a trip through a float or through text.
     */
    private static boolean isEcho(SessionHeader header, double difficulty, Question asked) {
      double exact = asked.item().difficulty();
      double error = Math.abs(difficulty - exact);
      if (asked.itemId() != null) {
        // Six significant digits or six decimals, as C's %g and %f print.
        return error <= Math.max(5e-7, 5e-6 * Math.abs(exact));
      }
      // Far from 0 a float is coarser than ε, and the user may really have been shown that one.
      return error == 0
          || (header.settings().drawsItsQuestions()
              && (float) difficulty == (float) exact
              && error <= header.settings().get(Setting.EPSILON) / 100);
    }
  }

  sealed interface OfItems extends QuestionSource {
    /** Returns the item that an event names, or null if it cannot be counted. */
    @Nullable Question named(String itemId, @Nullable Double difficulty, Description tags);

    /** Returns a pending question with the loadings that its items have now. */
    private Question loaded(Question question, Description tags) {
      String itemId = question.itemId();
      Question versus = question.versus();
      Question now = itemId == null ? null : named(itemId, null, tags);
      Question first = now == null ? question.tagged(tags) : question.with(now.loadings());
      return versus == null ? first : first.against(loaded(versus, Description.NONE));
    }

    @Override
    default Response response(SessionHeader header, Event event, @Nullable Question pending) {
      String itemId = event.itemId();
      if (itemId == null) {
        boolean askedNothing =
            pending != null && pending.itemId() == null && event.difficulty() == null;
        if (pending == null || !askedNothing) {
          return answering(
              loaded(Plain.shown(header, event, pending), event.tags()), header, event, pending);
        }
        if (event.type() == Event.Type.SKIP) {
          return new Response(event, pending, Answer.None.NOTHING_ASKED, pending);
        }
        throw new Refused(
            Reason.INVALID_FIELD,
            "the pending query has no item, so the response must name its itemId or difficulty");
      }
      String versus = event.versus();
      // The pending item counts as it was asked, whatever the catalog says by now.
      if (pending != null
          && itemId.equals(pending.itemId())
          && Objects.equals(versus, pending.versusId())) {
        return answering(loaded(pending, event.tags()), header, event, pending);
      }
      Question shown =
          versus == null
              ? required("itemId", itemId, event.difficulty(), event.tags())
              : pair(itemId, versus, header.settings().get(Setting.SLOPE)).tagged(event.tags());
      return answering(shown, header, event, pending);
    }

    /** Returns the items that the catalog lists, or null if it lists none. */
    @Nullable ItemPool listed();

    /** Returns the item that this query explores, or null if it is not one that does. */
    default @Nullable Question explored(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      return null;
    }

    /** Returns some items that a query may name, those that users most likely know first. */
    default Stream<String> bestKnown() {
      return Stream.empty();
    }

    default double chanceKnown(String itemId, boolean offered) {
      return 1;
    }

    /** Says whether users are known to have met tags or features on these items. */
    default boolean hasTags() {
      return false;
    }

    /** Returns the ids of the items that a query may name. */
    List<String> ids();

    /** Returns the belief about an item's difficulty, or null if the item cannot be counted. */
    @Nullable Belief difficulty(String itemId);

    default Question pair(String itemId, String versus, double slope) {
      Question first = required("itemId", itemId, null, Description.NONE);
      Question second = required("versus", versus, null, Description.NONE);
      return new Pair(slope, requireNonNull(difficulty(itemId)), requireNonNull(difficulty(versus)))
          .of(first, second);
    }

    private Question required(
        String field, String itemId, @Nullable Double difficulty, Description tags) {
      Question found = named(itemId, difficulty, tags);
      if (found == null) {
        throw new Refused(
            Reason.UNKNOWN_ITEM,
            field + " '" + itemId + "' is not in the trait's catalog; import it first");
      }
      return found;
    }
  }

  record Known(Catalog catalog) implements OfItems {
    @Override
    public @Nullable Question named(String itemId, @Nullable Double difficulty, Description tags) {
      Question found = Question.of(catalog, itemId);
      return found == null ? null : found.tagged(tags);
    }

    @Override
    public List<String> ids() {
      return catalog.ids();
    }

    @Override
    public ItemPool listed() {
      return ItemPool.of(catalog);
    }

    @Override
    public @Nullable Belief difficulty(String itemId) {
      CatalogItem known = catalog.get(itemId);
      return known == null ? null : new Belief(known.item().difficulty(), 0);
    }

    @Override
    public @Nullable Question choose(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      ItemPool pool =
          candidates == null
              ? listed()
              : ItemPool.of(
                  candidates.stream()
                      .distinct()
                      .map(catalog::get)
                      .filter(Objects::nonNull)
                      .toList());
      CatalogItem picked = pick.apply(pool);
      return picked == null ? null : Question.of(catalog, picked.id());
    }

    @Override
    public boolean listsItems() {
      return true;
    }
  }

  /**
   * Items as a user of this belief meets them.
   *
   * @param listed null if the catalog lists nothing
   * @param settings the session's
   */
  record Learnt(LiveItems items, @Nullable Choice listed, Belief user, Settings settings)
      implements OfItems {
    @Override
    public Question named(String itemId, @Nullable Double difficulty, Description tags) {
      LiveItem live = items.find(itemId, difficulty, tags);
      boolean counts = countsOnlyKnown() ? live.isAnchor() : live.isSettled();
      return new Question(
          live.curveFor(user),
          live.id(),
          live.group(),
          !counts,
          null,
          live.loadings(),
          /* explores= */ false);
    }

    @Override
    public List<String> ids() {
      return items.listedIds();
    }

    @Override
    public Belief difficulty(String itemId) {
      return items.find(itemId).belief().ofDifficulty();
    }

    @Override
    public @Nullable Question choose(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      Choice choice = candidates == null ? listed : items.among(candidates);
      if (choice == null) {
        return null;
      }
      Question explored = explored(candidates, pick, seed);
      if (explored != null) {
        return explored;
      }
      CatalogItem picked = null;
      if (settings.promise().isGuarantee()) {
        picked = pick.apply(countsOnlyKnown() ? choice::bestKnown : choice::bestSettled);
      }
      // An item that is unsettled may count for the next user, so it is worth asking.
      if (picked == null && (candidates != null || !countsOnlyKnown())) {
        picked = pick.apply(choice);
      }
      return picked == null ? null : named(picked.id(), null, Description.NONE);
    }

    @Override
    public @Nullable Question explored(
        @Nullable List<String> candidates,
        Function<ItemPool, @Nullable CatalogItem> pick,
        long seed) {
      // Not the picker's own seed, or the two draws would go together.
      SplittableRandom lot = new SplittableRandom(~seed);
      if (lot.nextDouble() >= settings.get(Setting.EXPLORE)) {
        return null;
      }
      Choice choice = candidates == null ? listed : items.among(candidates);
      CatalogItem picked = choice == null ? null : pick.apply(leastKnown(choice, lot));
      return picked == null ? null : named(picked.id(), null, Description.NONE).exploring();
    }

    /** Where a catalog lists items, only those may be asked. */
    @Override
    public Stream<String> bestKnown() {
      return items.familiarity().bestKnown().stream()
          .filter(id -> listed == null || items.isListed(id));
    }

    @Override
    public double chanceKnown(String itemId, boolean offered) {
      return items.familiarity().chance(itemId, offered);
    }

    @Override
    public boolean hasTags() {
      return !items.shared().isEmpty();
    }

    @Override
    public boolean listsItems() {
      return listed != null;
    }

    /** The zero of learnt items moves with the users who come, and a cut must not move. */
    private boolean countsOnlyKnown() {
      return settings.promise() == Promise.CLASSIFICATION || ItemLearning.hasMoved(settings, items);
    }

    private static ItemPool leastKnown(Choice choice, SplittableRandom lot) {
      return (merit, count, group, allowed) -> {
        CatalogItem drawn =
            choice.leastKnown(item -> ItemPool.inGroup(item, group) && allowed.test(item), lot);
        return drawn == null ? List.of() : List.of(drawn);
      };
    }
  }
}
