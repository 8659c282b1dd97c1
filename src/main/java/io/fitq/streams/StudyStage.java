package io.fitq.streams;

import io.fitq.crowd.Bulletin;
import io.fitq.crowd.Study;
import io.fitq.crowd.StudyNews;
import io.fitq.session.Settings;
import io.fitq.state.StageLayout;
import io.fitq.state.StudyLayout;
import io.fitq.step.Lesson;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import io.fitq.wire.RecordReader;
import io.fitq.wire.RecordType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stage that runs each trait's study of a crowd. */
record StudyStage(Shared shared) implements Stage<StudyNews, Study> {
  static final Names NAMES = new Names(StudyNews.STAGE, "fitq-studies", "crowds");

  @Override
  public Names names() {
    return NAMES;
  }

  @Override
  public StageLayout<StudyNews, Study> layout() {
    return StudyLayout.INSTANCE;
  }

  @Override
  public boolean serves(Settings trait) {
    return trait.isStudy();
  }

  /** A study must hear of questions and silences too, so the step tells it directly. */
  @Override
  public List<Lesson.Listener> listeners(String trait) {
    return List.of();
  }

  @Override
  public @Nullable Study step(ItemKey key, @Nullable Study before, StudyNews news) {
    return news.applyTo(before);
  }

  @Override
  public byte[] publish(ItemKey key, Study study) {
    return shared.connection().writer().write(key.trait(), study.bulletin());
  }

  @Override
  public void follow(ItemKey key, byte @Nullable [] published, Delivery delivery) {
    RecordReader reader = shared.connection().reader();
    Bulletin latest =
        published == null
            ? null
            : shared.registryWait().until(() -> reader.bulletin(published, delivery));
    shared.studies().follow(key.trait(), latest);
  }

  @Override
  public void prepare() {
    RegistryWait.prepare(shared.connection(), RecordType.CROWD);
  }

  @Override
  public Urgency urgency(StudyNews news, Study after) {
    return after.takeDuePlan() ? Urgency.AT_ONCE : Urgency.SOON;
  }

  /** A task that starts publishes its studies again, as a crash may have lost the latest sums. */
  @Override
  public boolean isPublished(ItemKey key, Study study) {
    return false;
  }
}
