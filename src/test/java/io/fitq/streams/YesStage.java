package io.fitq.streams;

import io.fitq.model.News;
import io.fitq.session.Settings;
import io.fitq.state.StageLayout;
import io.fitq.state.ValueReader;
import io.fitq.state.ValueWriter;
import io.fitq.step.Lesson;
import io.fitq.wire.Delivery;
import io.fitq.wire.ItemKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A toy second stage, which counts everybody's yeses at each difficulty. */
final class YesStage implements Stage<YesStage.Yes, Long>, StageLayout<YesStage.Yes, Long> {
  private static final Names NAMES = new Names("fitq-yes-news", "fitq-yeses", "yeses");

  record Yes(String key) implements News {
    @Override
    public String stage() {
      return NAMES.news();
    }
  }

  final Map<ItemKey, Long> followed = new ConcurrentHashMap<>();

  @Override
  public Names names() {
    return NAMES;
  }

  @Override
  public StageLayout<Yes, Long> layout() {
    return this;
  }

  @Override
  public boolean serves(Settings trait) {
    return true;
  }

  @Override
  public List<Lesson.Listener> listeners(String trait) {
    return List.of(
        (lesson, used) ->
            lesson.response().answer().yes()
                ? List.of(new Yes("" + lesson.response().question().item().difficulty()))
                : List.of());
  }

  @Override
  public Long step(ItemKey key, Long before, Yes news) {
    return before == null ? 1 : before + 1;
  }

  @Override
  public byte[] publish(ItemKey key, Long yeses) {
    return ByteBuffer.allocate(Long.BYTES).putLong(yeses).array();
  }

  @Override
  public void follow(ItemKey key, byte[] published, Delivery delivery) {
    followed.put(key, ByteBuffer.wrap(published).getLong());
  }

  @Override
  public void writeNews(ValueWriter out, Yes news) {}

  @Override
  public Yes readNews(String key, ValueReader in) {
    return new Yes(key);
  }

  @Override
  public void writeState(ValueWriter out, Long yeses) {
    out.count(yeses);
  }

  @Override
  public Long readState(ValueReader in) {
    return in.longCount();
  }
}
