package io.fitq.step;

import io.fitq.session.Setting;
import io.fitq.session.Settings;
import org.jspecify.annotations.Nullable;

/** The settings that a START may change for its own session. */
public record Overrides(
    @Nullable Double epsilon,
    @Nullable Double delta,
    @Nullable Integer budget,
    @Nullable Double initialEstimate) {

  public static final Overrides NONE = new Overrides(null, null, null, null);

  public boolean isEmpty() {
    return epsilon == null && delta == null && budget == null && initialEstimate == null;
  }

  /** Applies the overrides. Under any rule but {@code budget}, a budget caps the session. */
  Settings applyTo(Settings trait) {
    if (isEmpty()) {
      return trait;
    }
    // A default ε that depends on the budget stays the trait's, as it will once it is stored.
    Settings.Builder builder =
        trait.toBuilder()
            .set(Setting.EPSILON, epsilon != null ? epsilon : trait.get(Setting.EPSILON));

    if (delta != null) {
      builder.set(Setting.DELTA, delta);
    }
    if (initialEstimate != null) {
      builder.set(Setting.INITIAL_ESTIMATE, initialEstimate);
    }
    if (budget != null) {
      builder.set(Setting.BUDGET, budget);
    }
    return builder.build();
  }
}
