package io.fitq.literal;

import java.util.ArrayList;
import java.util.List;

/** Rule crowd as docs/crowd.md states it: a list of questions, and products over it. */
public final class LiteralStudy {
  /** A question, whose answer is null while it is open. */
  public static final class Question {
    private final int round;
    private final int level;
    private final double prediction;
    private Boolean yes;

    private Question(int round, int level, double prediction) {
      this.round = round;
      this.level = level;
      this.prediction = prediction;
    }
  }

  private final List<Question> questions = new ArrayList<>();
  private final double share;
  private final double delta;
  private final boolean[] closedFromBelow;
  private final boolean[] closedFromAbove;
  private int lastAdmittedRound = -1;

  public LiteralStudy(int levels, double share, double delta) {
    this.share = share;
    this.delta = delta;
    this.closedFromBelow = new boolean[levels];
    this.closedFromAbove = new boolean[levels];
  }

  public Question ask(int round, int level, double prediction) {
    Question question = new Question(round, level, prediction);
    questions.add(question);
    look();
    return question;
  }

  public void answer(Question question, boolean yes) {
    question.yes = yes;
    look();
  }

  /** Returns the highest level that is closed together with all below it, or −1. */
  public int lower() {
    int level = 0;
    while (level < closedFromBelow.length && closedFromBelow[level]) {
      level++;
    }
    return level - 1;
  }

  public int upper() {
    int level = closedFromAbove.length - 1;
    while (level >= 0 && closedFromAbove[level]) {
      level--;
    }
    return level + 1;
  }

  /** Returns the band's bound on the share of one answer at a level, before it is made monotone. */
  public double leastShare(int level, boolean answer) {
    double ruledOut = 0;
    double possible = 1;
    for (int step = 0; step < 18; step++) {
      double q = (ruledOut + possible) / 2;
      if (bandEvidence(level, answer, q) >= 2 * closedFromBelow.length / delta) {
        ruledOut = q;
      } else {
        possible = q;
      }
    }
    return ruledOut;
  }

  private double bandEvidence(int level, boolean answer, double q) {
    double sum = 0;
    int widest = Integer.highestOneBit(Math.max(8, closedFromBelow.length / 3));
    for (int pooled = 1; pooled <= widest; pooled *= 2) {
      for (double logits = 0.05; logits < 4; logits *= 2) {
        double p = 1 / (1 + (1 - q) / q * Math.exp(-logits));
        double log = 0;
        for (Question question : questions) {
          int away = answer ? question.level - level : level - question.level;
          if (question.round <= lastAdmittedRound && away >= 0 && away < pooled) {
            log +=
                Math.log(Boolean.valueOf(answer).equals(question.yes) ? p / q : (1 - p) / (1 - q));
          }
        }
        sum += Math.exp(log) / 7 / Math.min(widest, 2 * pooled);
      }
    }
    return sum;
  }

  private List<Question> admitted() {
    return questions.stream().filter(question -> question.round <= lastAdmittedRound).toList();
  }

  private void look() {
    List<Question> admitted = admitted();
    for (int level = 0; level < closedFromBelow.length; level++) {
      double above = 1;
      double below = 1;
      for (Question question : admitted) {
        if (question.level >= level && question.prediction > share) {
          above *= factor(question, question.yes != null && question.yes);
        }
        if (question.level <= level && question.prediction < share) {
          below *= factor(question, question.yes == null || question.yes);
        }
      }
      closedFromBelow[level] |= above >= 2 / delta;
      closedFromAbove[level] |= below >= 2 / delta;
    }
    if (admitted.size() < questions.size() && admitted.stream().allMatch(one -> one.yes != null)) {
      lastAdmittedRound =
          questions.stream()
              .mapToInt(question -> question.round)
              .filter(round -> round > lastAdmittedRound)
              .min()
              .orElseThrow();
      look();
    }
  }

  private double factor(Question question, boolean yes) {
    return yes ? question.prediction / share : (1 - question.prediction) / (1 - share);
  }
}
