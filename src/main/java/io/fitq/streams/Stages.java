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

  boolean has(String name) {
    for (Stage<?, ?> stage : running) {
      if (stage.names().news().equals(name)) {
        return true;
      }
    }
    return false;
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

  Outgoing address(News news) {
    for (Stage<?, ?> stage : running) {
      if (stage.names().news().equals(news.stage())) {
        return new Outgoing(news.stage(), encode(stage, news));
      }
    }
    throw new IllegalStateException("no stage is named " + news.stage());
  }

  @SuppressWarnings("unchecked") // News names the stage whose type it has.
  private static <N extends News> byte[] encode(Stage<N, ?> stage, News news) {
    return stage.layout().encode((N) news);
  }
}
