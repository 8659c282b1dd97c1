package io.fitq.crowd;

import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One study of a crowd: it hears each question and each answer, and decides when it ends. It
 * changes in place, and belongs to one thread.
 */
public final class Study {
  /** The share of questions that go to any level, for the band. */
  private static final double EXPLORE = 0.1;

  /** A new plan is due after this many people, or after this part of all so far if that is more. */
  private static final int PLAN_PEOPLE = 20;

  private static final int PLAN_PART = 32;

  /** The band costs more than a plan, so a threshold looks at it only in every so many rounds. */
  private static final int ROUNDS_PER_BAND = 16;

  private final UUID id;
  private final Terms terms;
  private final double[] difficulties;
  private final Rounds rounds;
  private final Bracket bracket;
  private @Nullable Verdict end;
  private int people;
  private int open;
  private long lastAskedAt;

  /** The questions and answers since a plan was last due. */
  private int unplanned;

  private boolean planIsDue = true;
  private @Nullable Curves curves;

  public Study(UUID id, Terms terms) {
    this(id, terms, new Rounds(terms.count()), Bracket.open(), 0, 0, null);
  }

  /** Takes up what the accessors gave. */
  public Study(
      UUID id,
      Terms terms,
      Rounds rounds,
      Bracket bracket,
      int unplanned,
      long lastAskedAt,
      @Nullable Verdict end) {
    this.id = id;
    this.terms = terms;
    this.difficulties = terms.difficulties();
    this.rounds = rounds;
    this.bracket = bracket;
    this.unplanned = unplanned;
    this.lastAskedAt = lastAskedAt;
    this.end = end;
    this.people = rounds.all().people();
    this.open = rounds.all().unanswered();
  }

  public UUID id() {
    return id;
  }

  public Terms terms() {
    return terms;
  }

  public Rounds rounds() {
    return rounds;
  }

  public Bracket bracket() {
    return bracket;
  }

  public int unplanned() {
    return unplanned;
  }

  public long lastAskedAt() {
    return lastAskedAt;
  }

  /** Says whether a new plan has become due, or the study has ended, since the last call. */
  public boolean takeDuePlan() {
    boolean due = planIsDue;
    planIsDue = false;
    return due;
  }

  /** Returns how it ended, or null. Questions that were under way are still counted after that. */
  public @Nullable Verdict end() {
    return end;
  }

  public int people() {
    return people;
  }

  public int open() {
    return open;
  }

  /** Says whether it wants more people. */
  public boolean asks() {
    return end == null && people < terms.maxPeople();
  }

  /** Hears that a question was put at this time in milliseconds. Another study's is ignored. */
  public void ask(Ticket ticket, long now) {
    if (isOwn(ticket)) {
      rounds.ask(ticket, terms.share(), now);
      people++;
      open++;
      lastAskedAt = Math.max(lastAskedAt, now);
      proceed(overdueAt(now), people == terms.maxPeople());
    }
  }

  /** Hears how a question ended. Only a yes in time is a yes. */
  public void answer(Ticket ticket, boolean yes) {
    if (isOwn(ticket) && rounds.answer(ticket, yes, terms.share())) {
      open--;
      proceed(Long.MIN_VALUE, people >= terms.maxPeople() && open == 0);
    }
  }

  /** Hears the time. A full study ends without the answers that are overdue, as they are lost. */
  void turnAway(long now) {
    if (end == null && people >= terms.maxPeople() && lastAskedAt < overdueAt(now)) {
      planIsDue = true;
      consultBand(/* isOver= */ true);
    }
  }

  /** Works out a plan from what is known now. */
  public Plan plan() {
    Sums known = rounds.mostlyAnswered();
    if (terms.goal() == Goal.THRESHOLD) {
      Search search = search(known);
      return plan(search.chances(bracket), search.predictions());
    }
    double[] noBets = new double[difficulties.length];
    Arrays.fill(noBets, terms.share());
    return plan(
        new Revenue(terms, difficulties, known, Band.of(known, terms.delta())).chances(), noBets);
  }

  public Findings findings() {
    Band band = band();
    Verdict verdict = end != null ? end : standing(band);
    if (end == null && verdict.outcome() != null) {
      // The study itself looks at the band only when a plan is due.
      verdict = new Verdict(null, verdict.estimate(), verdict.lower(), verdict.upper());
    }
    return Findings.of(verdict, difficulties, rounds.all(), band);
  }

  public Bulletin bulletin() {
    return Bulletin.of(terms, plan(), findings());
  }

  /** Says whether the band misses these true shares now, which a simulation knows. */
  public boolean bandMisses(double[] shares) {
    return Band.misses(rounds.admitted(), terms.delta(), shares);
  }

  private boolean isOwn(Ticket ticket) {
    return ticket.study().equals(id) && ticket.level() < difficulties.length;
  }

  /** Returns the time before which every question should have ended. */
  private long overdueAt(long now) {
    return now - 2 * terms.idleTimeout();
  }

  private void proceed(long overdue, boolean urgent) {
    do {
      if (end == null && terms.goal() == Goal.THRESHOLD) {
        closeLevels();
      }
    } while (rounds.admitNext(people >= terms.maxPeople() ? Long.MAX_VALUE : overdue));
    unplanned++;
    if (urgent || unplanned >= 2 * Math.max(PLAN_PEOPLE, people / PLAN_PART)) {
      unplanned = 0;
      planIsDue = true;
      rounds.advance();
      boolean isOver = people >= terms.maxPeople() && open == 0;
      if (end == null
          && (isOver || terms.goal() == Goal.REVENUE || rounds.current() % ROUNDS_PER_BAND == 0)) {
        consultBand(isOver);
      }
    }
  }

  private void closeLevels() {
    bracket.close(rounds.admitted(), terms.enoughEvidence());
    int levels = difficulties.length;
    int lower = bracket.lower();
    int upper = bracket.upper(levels);
    boolean outside = lower == levels - 1 || upper == 0;
    if (outside || (lower >= 0 && upper < levels && upper - lower <= terms.window())) {
      planIsDue = true;
      StudyOutcome outcome = outside ? StudyOutcome.OUT_OF_RANGE : StudyOutcome.CERTIFIED;
      end =
          upper <= lower || band().isEmpty()
              ? Verdict.CONTRADICTED
              : Verdict.between(outcome, terms.rising(), difficulties, lower, upper);
    }
  }

  private void consultBand(boolean isOver) {
    Band band = band();
    if (band.isEmpty()) {
      end = Verdict.CONTRADICTED;
    } else if (isOver || terms.goal() == Goal.REVENUE) {
      Verdict verdict = standing(band);
      end =
          verdict.outcome() != null
              ? verdict
              : isOver ? verdict.ended(StudyOutcome.MAX_QUESTIONS) : null;
    }
  }

  private Verdict standing(Band band) {
    if (terms.goal() == Goal.REVENUE) {
      return new Revenue(terms, difficulties, rounds.admitted(), band).verdict();
    }
    int last = difficulties.length - 1;
    int lower = bracket.lower();
    int upper = bracket.upper(last + 1);
    Sums known = rounds.mostlyAnswered();
    double crossing = Math.max(lower, Math.min(upper, search(known).crossing()));
    Double estimate =
        known.people() == 0 || crossing < 0 || crossing > last
            ? null
            : Double.valueOf(
                (difficulties[(int) Math.floor(crossing)] + difficulties[(int) Math.ceil(crossing)])
                    / 2);
    return Verdict.between(null, terms.rising(), difficulties, lower, upper).estimating(estimate);
  }

  private Band band() {
    return Band.of(rounds.admitted(), terms.delta());
  }

  private Search search(Sums known) {
    if (curves == null) {
      curves = new Curves(terms);
    }
    return new Search(terms, curves, known);
  }

  private Plan plan(double[] aimed, double[] predictions) {
    double[] chances = new double[aimed.length];
    Arrays.setAll(chances, level -> (1 - EXPLORE) * aimed[level] + EXPLORE / aimed.length);
    return new Plan(id, rounds.current(), chances, predictions);
  }
}
