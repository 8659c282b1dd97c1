package io.fitq.streams;

import io.fitq.model.News;
import io.fitq.step.Lesson;
import io.fitq.streams.runtime.Backpressure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The second stages that some trait needs, as the users' stage sees them. */
record Stages(List<Stage<?, ?>> running, Backpressure.@Nullable Downstream downstream) {
  /** Every stage. Add a new one at the end, so that the others' tasks keep their numbers. */
  static final List<Function<Shared, Stage<?, ?>>> ALL =
      List.of(ItemStage::new, StudyStage::new, TagStage::new);

  /** Returns the stage whose news has this name, or null if none runs. */
  @Nullable Stage<?, ?> find(String news) {
    for (Stage<?, ?> stage : running) {
      if (stage.names().news().equals(news)) {
        return stage;
      }
    }
    return null;
  }

  List<Lesson.Listener> listeners(String trait) {
    if (running.isEmpty()) {
      return List.of();
    }
    List<Lesson.Listener> listeners = new ArrayList<>(running.size());
    running.forEach(stage -> listeners.addAll(stage.listeners(trait)));
    return listeners;
  }

  /** Notes that a response has given news, so that its thread can wait for the stages. */
  void told(String trait) {
    if (downstream != null) {
      Backpressure.sent(trait, downstream);
    }
  }

  /**
   * Returns null if the stage does not run: a session may outlive the last trait that needed it.
   */
  @Nullable Outgoing address(News news) {
    Stage<?, ?> stage = find(news.stage());
    return stage == null ? null : new Outgoing(news.stage(), encode(stage, news));
  }

  @SuppressWarnings("unchecked") // News names the stage whose type it has.
  private static <N extends News> byte[] encode(Stage<N, ?> stage, News news) {
    return stage.layout().encode((N) news);
  }
}
