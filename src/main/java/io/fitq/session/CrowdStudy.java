package io.fitq.session;

import io.fitq.crowd.Findings;
import io.fitq.crowd.Plan;
import io.fitq.crowd.Study;
import io.fitq.crowd.Ticket;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.LongSupplier;

/**
 * A study of a crowd under rule {@code crowd}, without Kafka. Ask each person once, and show
 * exactly the difficulty that was drawn. Many questions may be open at once, and threads may share
 * it.
 */
public final class CrowdStudy {
  private final Study study;
  private final SplittableRandom lot;
  private final LongSupplier clock;

  /** The oldest first. */
  private final Set<Question> open = new LinkedHashSet<>();

  private Plan plan;

  CrowdStudy(Settings settings, SplittableRandom lot, LongSupplier clock) {
    if (!settings.isStudy()) {
      throw new InvalidSettingException("a CrowdStudy needs rule crowd");
    }
    this.study = new Study(UUID.randomUUID(), settings.terms());
    this.lot = lot;
    this.clock = clock;
    this.plan = study.plan();
  }

  /** Begins a study. */
  public static CrowdStudy start(Settings settings) {
    return new CrowdStudy(settings, new SplittableRandom(), System::currentTimeMillis);
  }

  /** Begins a study whose draws follow from a seed, which must owe nothing to its people. */
  public static CrowdStudy start(Settings settings, long seed) {
    return new CrowdStudy(settings, new SplittableRandom(seed), System::currentTimeMillis);
  }

  /** Says whether the study wants more people. */
  public synchronized boolean isOpen() {
    expire();
    return study.asks();
  }

  /** Draws the next person's question. After the study's end, it only adds to the band. */
  public synchronized Question ask() {
    expire();
    if (study.takeDuePlan()) {
      plan = study.plan();
    }
    Question question = new Question(plan.draw(lot.nextDouble()), clock.getAsLong());
    study.ask(question.ticket, question.askedAt);
    open.add(question);
    return question;
  }

  /** Returns what is known so far. To look at it as often as you like costs no certainty. */
  public synchronized Findings findings() {
    expire();
    return study.findings();
  }

  private synchronized boolean count(Question question, boolean yes) {
    expire();
    boolean counts = open.remove(question);
    if (counts) {
      study.answer(question.ticket, yes);
    }
    return counts;
  }

  private void expire() {
    long earliest = clock.getAsLong() - study.terms().idleTimeout();
    while (!open.isEmpty() && open.iterator().next().askedAt < earliest) {
      Question oldest = open.iterator().next();
      open.remove(oldest);
      study.answer(oldest.ticket, false);
    }
  }

  /** One person's question. If it has no answer within {@code idleTimeout}, it counts as a no. */
  public final class Question {
    private final Ticket ticket;
    private final long askedAt;

    private Question(Ticket ticket, long askedAt) {
      this.ticket = ticket;
      this.askedAt = askedAt;
    }

    /** Returns the difficulty to show. */
    public double difficulty() {
      return study.terms().difficulty(ticket.level());
    }

    /** Counts the answer. Returns false, and counts nothing, if it is late or a second one. */
    public boolean respond(boolean yes) {
      return count(this, yes);
    }
  }
}
