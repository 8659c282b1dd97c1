package io.fitq.state;

import io.fitq.model.News;

/** The bytes of a second stage: of its news, and of the state that it keeps for each key. */
public interface StageLayout<N extends News, S> {
  void writeNews(ValueWriter out, N news);

  N readNews(String key, ValueReader in);

  void writeState(ValueWriter out, S state);

  S readState(ValueReader in);

  default byte[] encode(N news) {
    ValueWriter out = new ValueWriter(96).begin();
    writeNews(out, news);
    return out.toBytes();
  }

  /** Throws {@link StoredFormatException} if the value is no news that this release knows. */
  default N decode(String key, byte[] value) {
    return ValueReader.versioned(value, in -> readNews(key, in));
  }
}
