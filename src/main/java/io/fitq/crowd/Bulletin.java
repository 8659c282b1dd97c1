package io.fitq.crowd;

import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * What a study publishes: its findings for people, and its plan for those who ask.
 *
 * @param asks false once it has ended, or has asked all the people that it may
 */
public record Bulletin(Terms terms, Plan plan, Findings findings, boolean asks) {
  public static Bulletin of(Terms terms, Plan plan, Findings findings) {
    boolean asks = findings.outcome() == null && findings.people() < terms.maxPeople();
    return new Bulletin(terms, plan, findings, asks);
  }

  /** Returns that of a trait's first study, before anybody has been asked. */
  public static Bulletin first(Terms terms) {
    return new Study(firstId(terms), terms).bulletin();
  }

  /** Instances with the same settings agree on it without having heard from each other. */
  static UUID firstId(Terms terms) {
    return UUID.nameUUIDFromBytes(terms.toString().getBytes(StandardCharsets.UTF_8));
  }
}
