package io.fitq.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Recorded answers, grouped by person, at four bytes each. People and questions are numbered in the
 * order in which they first appear.
 *
 * @param <Q> what was asked: an item's id, or a difficulty
 */
public final class Answers<Q> {
  private final List<Q> questions;
  private final int[] starts;

  /** Twice the question's number, plus 1 for a yes. */
  private final int[] codes;

  private Answers(List<Q> questions, int[] starts, int[] codes) {
    this.questions = questions;
    this.starts = starts;
    this.codes = codes;
  }

  public List<Q> questions() {
    return questions;
  }

  public int people() {
    return starts.length - 1;
  }

  public int size() {
    return starts[people()];
  }

  /** Returns where a person's answers begin; they end where the next person's begin. */
  public int start(int person) {
    return starts[person];
  }

  public int question(int answer) {
    return codes[answer] >>> 1;
  }

  public boolean isYes(int answer) {
    return (codes[answer] & 1) == 1;
  }

  /** Returns these answers without any but a person's first to each question. */
  public Answers<Q> withoutRepeats() {
    int[] latestPerson = new int[questions.size()];
    Arrays.fill(latestPerson, -1);
    int[] keptStarts = new int[starts.length];
    int[] kept = new int[size()];
    int count = 0;
    for (int person = 0; person < people(); person++) {
      for (int answer = starts[person]; answer < starts[person + 1]; answer++) {
        if (latestPerson[question(answer)] != person) {
          latestPerson[question(answer)] = person;
          kept[count++] = codes[answer];
        }
      }
      keptStarts[person + 1] = count;
    }
    return new Answers<>(questions, keptStarts, kept);
  }

  /** Returns these answers with each question named anew, from the person's number and itself. */
  <R> Answers<R> relabelled(BiFunction<Integer, Q, R> label) {
    Map<R, Integer> numbers = new LinkedHashMap<>();
    int[] renumbered = new int[size()];
    for (int person = 0; person < people(); person++) {
      for (int answer = starts[person]; answer < starts[person + 1]; answer++) {
        R name = label.apply(person, questions.get(question(answer)));
        renumbered[answer] =
            2 * numbers.computeIfAbsent(name, first -> numbers.size()) + (codes[answer] & 1);
      }
    }
    return new Answers<>(List.copyOf(numbers.keySet()), starts, renumbered);
  }

  /** Collects answers in any order. */
  public static final class Builder<Q> {
    private final Map<String, Integer> personNumbers = new HashMap<>();
    private final Map<Q, Integer> questionNumbers = new HashMap<>();
    private final List<Q> questions = new ArrayList<>();
    private int[] people = new int[64];
    private int[] codes = new int[64];
    private int size;

    public void add(String person, Q question, boolean yes) {
      if (size == codes.length) {
        people = Arrays.copyOf(people, size + size / 2);
        codes = Arrays.copyOf(codes, people.length);
      }
      int number = questionNumbers.computeIfAbsent(question, first -> questions.size());
      if (number == questions.size()) {
        questions.add(question);
      }
      people[size] = personNumbers.computeIfAbsent(person, first -> personNumbers.size());
      codes[size++] = 2 * number + (yes ? 1 : 0);
    }

    public Answers<Q> build() {
      int[] starts = new int[personNumbers.size() + 1];
      for (int i = 0; i < size; i++) {
        starts[people[i] + 1]++;
      }
      for (int person = 1; person < starts.length; person++) {
        starts[person] += starts[person - 1];
      }
      int[] next = starts.clone();
      int[] grouped = new int[size];
      for (int i = 0; i < size; i++) {
        grouped[next[people[i]]++] = codes[i];
      }
      return new Answers<>(List.copyOf(questions), starts, grouped);
    }
  }
}
