package io.fitq.replay;

import io.fitq.items.LocalItems;
import io.fitq.session.AnswerLog;
import io.fitq.session.Lesson;
import io.fitq.session.Profile;
import io.fitq.session.Profiling;
import io.fitq.session.Response;
import io.fitq.session.Settings;
import io.fitq.session.Teaching;
import io.fitq.session.Tracking;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One user under one choice of settings: a session under rule track that is asked nothing. */
final class Follower {
  private @Nullable Profile profile;
  private @Nullable Tracking tally;

  /** Returns the user as a response at this time meets them. */
  Profiling at(Settings settings, AnswerLog answers, long time) {
    return Profiling.of(settings, profile, answers, time);
  }

  /** Learns from a response, teaches the items if there is a stage, and returns the longer log. */
  AnswerLog learn(Profiling before, Response response, @Nullable LocalItems stage) {
    List<Lesson.Listener> listeners = Teaching.listeners(stage == null ? null : stage.items());
    Lesson lesson = before.learn("", "", response).withClue(listeners);
    profile = lesson.after().model().profile();
    if (stage != null) {
      Tracking was = tally == null ? Tracking.start(before) : tally;
      tally = was.plus(lesson);
      stage.apply(lesson.news(listeners, was, tally));
    }
    return lesson.after().answers();
  }
}
