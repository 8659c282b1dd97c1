package io.fitq.crowd;

import io.fitq.model.News;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What a trait's study hears. */
public sealed interface StudyNews extends News {
  String STAGE = "fitq-crowd-news";

  /** A trait has one study at a time. */
  String KEY = "crowd";

  @Override
  default String stage() {
    return STAGE;
  }

  @Override
  default String key() {
    return KEY;
  }

  /** Returns the trait's study after this news, which changes it in place; null for none. */
  @Nullable Study applyTo(@Nullable Study study);

  /**
   * A question was put. The first one begins the trait's first study.
   *
   * @param at milliseconds since the epoch
   */
  record Asked(Ticket ticket, Terms terms, long at) implements StudyNews {
    @Override
    public Study applyTo(@Nullable Study study) {
      Study present = study != null ? study : new Study(idOfNewStudy(), terms);
      present.ask(ticket, at);
      return present;
    }

    /** A study whose sums were lost must not hear answers to questions that it has not counted. */
    private UUID idOfNewStudy() {
      return ticket.round() == 0 && ticket.study().equals(Bulletin.firstId(terms))
          ? ticket.study()
          : UUID.nameUUIDFromBytes((ticket.study() + "/" + at).getBytes(StandardCharsets.UTF_8));
    }
  }

  /** A question has ended. */
  record Answered(Ticket ticket, boolean yes) implements StudyNews {
    @Override
    public @Nullable Study applyTo(@Nullable Study study) {
      if (study != null) {
        study.answer(ticket, yes);
      }
      return study;
    }
  }

  /** Somebody came while the study was full and waited for its last answers. */
  record TurnedAway(long at) implements StudyNews {
    @Override
    public @Nullable Study applyTo(@Nullable Study study) {
      if (study != null) {
        study.turnAway(at);
      }
      return study;
    }
  }

  /** A new study takes the place of the present one. */
  record Begun(UUID id, Terms terms) implements StudyNews {
    @Override
    public Study applyTo(@Nullable Study study) {
      return study != null && study.id().equals(id) ? study : new Study(id, terms);
    }
  }
}
