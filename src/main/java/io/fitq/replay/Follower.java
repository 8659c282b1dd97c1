package io.fitq.replay;

import io.fitq.items.LocalItems;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.step.ItemListener;
import io.fitq.step.Lesson;
import io.fitq.step.Profiling;
import io.fitq.step.Response;
import io.fitq.step.Tracking;
import io.fitq.user.AnswerLog;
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
    List<Lesson.Listener> listeners = ItemListener.listeners(stage == null ? null : stage.items());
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
