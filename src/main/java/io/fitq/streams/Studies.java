package io.fitq.streams;

import io.fitq.crowd.Bulletin;
import io.fitq.crowd.Terms;
import io.fitq.session.Settings;
import io.fitq.session.Traits;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What each trait's study of a crowd has published, as this instance knows it. */
final class Studies {
  private final Traits traits;
  private final Map<String, Bulletin> published = new ConcurrentHashMap<>();
  private final Map<Terms, Bulletin> unbegun = new ConcurrentHashMap<>();

  Studies(Traits traits) {
    this.traits = traits;
  }

  /** Returns null unless the trait's rule is crowd. */
  @Nullable Bulletin find(String trait) {
    Settings today = traits.find(trait);
    if (today == null || !today.isStudy()) {
      return null;
    }
    Bulletin latest = published.get(trait);
    return latest != null ? latest : unbegun.computeIfAbsent(today.terms(), Bulletin::first);
  }

  void follow(String trait, @Nullable Bulletin latest) {
    published.compute(trait, (same, earlier) -> latest);
  }
}
