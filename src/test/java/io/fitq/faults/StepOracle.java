package io.fitq.faults;

import io.fitq.inference.AppendLog;
import io.fitq.items.ItemNews;
import io.fitq.items.LiveItems;
import io.fitq.model.News;
import io.fitq.selection.Catalog;
import io.fitq.session.Estimate;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Query;
import io.fitq.session.Refusal;
import io.fitq.step.Event;
import io.fitq.step.ItemListener;
import io.fitq.step.Lesson;
import io.fitq.step.Profiling;
import io.fitq.step.Response;
import io.fitq.step.Session;
import io.fitq.step.Sessions;
import io.fitq.step.StepContext;
import io.fitq.step.Transition;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import io.fitq.user.Question;
import io.fitq.wire.PlainJson;
import io.fitq.wire.RecordType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * Replays a user through the product's pure step, in memory: for the drawn questions and the
 * profiles that the literal algorithm lacks. Under learnItems the numbers depend on what an
 * instance had heard of the items, so all but those are compared.
 */
final class StepOracle extends Oracle {
  private static final Catalog NO_ROWS = Catalog.of(List.of());
  private static final Map<Trait, LiveItems> NOTHING_LEARNT =
      Map.of(
          Trait.LEARNT,
          new LiveItems(ItemChecks.rules(Trait.LEARNT)),
          Trait.TASTES,
          new LiveItems(ItemChecks.rules(Trait.TASTES)));

  private final String userId;
  private final Trait trait;
  private final PublishedProfiles profiles;
  private final ItemChecks items;
  private UserState state = UserState.NONE;
  private Seen lastPublished;
  private String askedItem;
  private long activeAt;

  StepOracle(
      String userId,
      Trait trait,
      Set<String> allSessionIds,
      Expiries expiries,
      PublishedProfiles profiles,
      ItemChecks items) {
    super(allSessionIds, expiries);
    this.userId = userId;
    this.trait = trait;
    this.profiles = profiles;
    this.items = items;
  }

  /** Returns a step's surroundings, as far as a replay can know them. */
  static StepContext around(String userId, Trait trait, long sentAt, long now, UUID sessionId) {
    boolean learns = trait.settings().learnsItems();
    return new StepContext(
        userId,
        trait.settings(),
        learns ? NO_ROWS : null,
        NOTHING_LEARNT.get(trait),
        now,
        sentAt,
        () -> sessionId);
  }

  static Seen seen(Output output, long time) {
    if (output instanceof Query query) {
      return Seen.ofJson(RecordType.QUERY, PlainJson.of(query), time);
    }
    if (output instanceof Estimate estimate) {
      return Seen.ofJson(RecordType.ESTIMATE, PlainJson.of(estimate), time);
    }
    return Seen.rejection(null, ((Refusal) output).reason().name(), time);
  }

  @Override
  String openSession() {
    return state.session() instanceof Session.Open open ? open.sessionId().toString() : null;
  }

  @Override
  long activeAt() {
    return activeAt;
  }

  @Override
  String check(Event event, long sentAt, Seen seen) {
    UUID id = seen.sessionId() == null ? new UUID(0, 0) : UUID.fromString(seen.sessionId());
    boolean wasOpen = openSession() != null;
    Transition due = Sessions.step(state, event, around(userId, trait, sentAt, seen.time(), id));
    if (due.changed() != null && due.session() != state.session()) {
      activeAt = seen.time();
    }
    String wrongProfile = due.profile() == null ? null : move(due, event, seen);
    state = due.after(state);
    askedItem = seen.type() == RecordType.QUERY ? seen.itemId() : askedItem;
    if (due.session() != null && !wasOpen && !isNew(id.toString())) {
      return "a new session was due";
    }
    String wrongOutput = compare(seen(due.output(), seen.time()), seen);
    return wrongOutput != null ? wrongOutput : wrongProfile;
  }

  @Override
  String expire(Seen expiry) {
    Session.Ended due = Sessions.expire((Session.Open) state.session(), expiry.time());
    state = state.withSession(due);
    return compare(seen(due.estimate(), expiry.time()), expiry);
  }

  @Override
  String forget() {
    boolean hadProfile = state.profile() != null;
    state = UserState.NONE;
    lastPublished = null;
    return !hadProfile || profiles.takeDeletion(userId) ? null : "FORGET left the profile";
  }

  @Override
  Seen profile() {
    return lastPublished;
  }

  private String move(Transition step, Event event, Seen output) {
    Profile due = step.profile();
    if (step.news().stream().anyMatch(ItemNews.Answer.class::isInstance)) {
      if (mayHaveStrayed(event)) {
        items.appliedPerhapsSilently(event.itemId(), event.response(), meanForItem(due, event));
      } else {
        items.applied(event.itemId(), event.response(), meanForItem(due, event));
      }
    }

    Seen published = profiles.take(userId);
    if (published == null) {
      return "the response moved no profile";
    }
    lastPublished = published;
    if (trait.settings().isEndless() && !Seen.near(published.estimate(), output.estimate())) {
      return "the output is not that of the profile " + published;
    }
    String wrong = compare(Seen.ofJson(RecordType.PROFILE, PlainJson.of(due), 0), published);
    return wrong == null ? null : "the profile " + wrong + ", not " + published;
  }

  /** The asked item of a user who is no longer new may not hear of it; see ItemListener. */
  private boolean mayHaveStrayed(Event event) {
    return state.profile() != null
        && state.profile().responses() >= 2 * ItemListener.BATCH
        && event.itemId().equals(askedItem);
  }

  /** The replay's own numbers rest on other items, so this starts from the published ones. */
  private double meanForItem(Profile due, Event event) {
    Profile profile = state.profile();
    Profile before =
        lastPublished == null
            ? null
            : new Profile(
                userId,
                profile.trait(),
                lastPublished.estimate(),
                lastPublished.error(),
                profile.responses(),
                profile.updatedAt(),
                null);
    Event plain = Event.response(event.trait(), event.response(), null, event.itemId());
    Question bare = new Question(trait.settings().plain().item(0), event.itemId(), null);
    Lesson lesson =
        Profiling.of(trait.settings(), before, AnswerLog.EMPTY, due.updatedAt().toEpochMilli())
            .learn(userId, event.trait(), Response.unasked(plain, bare));
    News news = new ItemListener(NOTHING_LEARNT.get(trait)).hear(lesson, AppendLog.empty()).get(0);
    return ((ItemNews.Answer) news).user().mean();
  }

  private String compare(Seen due, Seen seen) {
    boolean right =
        seen.countsLike(due) && (trait.settings().learnsItems() || seen.hasNumbersOf(due));
    return right ? null : due + " was due";
  }
}
