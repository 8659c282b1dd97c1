package io.fitq.state;

import io.fitq.model.ResponseCurve;
import io.fitq.selection.Catalog;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Learner;
import io.fitq.session.Profile;
import io.fitq.session.Profiles;
import io.fitq.session.Tracker;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Saves a learner or a profile as bytes, which this release and every later one can restore. It
 * needs none of Kafka's classes.
 *
 * <p>Restoring throws {@link StoredFormatException} if the bytes are damaged or need a later
 * release, and {@link IllegalArgumentException} if they are sound but the call does not suit them.
 */
public final class Snapshots {
  private enum Kind {
    PROFILE(0, "a profile; call restoreProfile"),
    LEARNER(1, "a learner; call restoreLearner");

    private final int code;
    private final String advice;

    Kind(int code, String advice) {
      this.code = code;
      this.advice = advice;
    }
  }

  private Snapshots() {}

  /** Saves a learner, open or ended, with its settings and its profile but not its catalog. */
  public static byte[] save(Learner learner) {
    ValueWriter out = begin(Kind.LEARNER);
    LearnerLayout.write(out, learner.state());
    return Checksummed.seal(out.toBytes());
  }

  /** Saves a profile, with its times cut to milliseconds. {@link Tracker} can go on from it. */
  public static byte[] save(Profile profile) {
    ValueWriter out = begin(Kind.PROFILE);
    out.text(profile.userId()).text(profile.trait());
    return Checksummed.seal(ProfileLayout.write(out, Profiles.checked(profile)).toBytes());
  }

  /** Restores a learner that asks plain difficulties, or has ended. */
  public static Learner restoreLearner(byte[] bytes) {
    return restoreLearner(bytes, null, null);
  }

  /** Restores a learner that asks a catalog's items. The catalog may have changed meanwhile. */
  public static Learner restoreLearner(byte[] bytes, Catalog catalog) {
    return restoreLearner(bytes, catalog, null);
  }

  /**
   * Restores a learner whose curve may have been passed as an object. The catalog and the curve are
   * used only if the learner has need of them.
   */
  public static Learner restoreLearner(
      byte[] bytes, @Nullable Catalog catalog, @Nullable ResponseCurve curve) {
    try {
      return Learner.of(read(bytes, Kind.LEARNER, in -> LearnerLayout.read(in, curve)), catalog);
    } catch (LearnerLayout.WrongCurve e) {
      throw new InvalidSettingException(String.valueOf(e.getMessage()));
    }
  }

  /** Restores a profile. */
  public static Profile restoreProfile(byte[] bytes) {
    return read(bytes, Kind.PROFILE, in -> ProfileLayout.read(in, in.text(), in.text()));
  }

  private static ValueWriter begin(Kind kind) {
    return new ValueWriter(256).begin().count(kind.code);
  }

  private static <T> T read(byte[] bytes, Kind wanted, Function<ValueReader, T> layout) {
    byte[] value = Checksummed.open(bytes);
    Kind found =
        ValueReader.versioned(
            value,
            in -> {
              Kind kind = in.count(1) == Kind.LEARNER.code ? Kind.LEARNER : Kind.PROFILE;
              in.skipRest();
              return kind;
            });
    if (found != wanted) {
      throw new IllegalArgumentException("these bytes hold " + found.advice);
    }
    return ValueReader.versioned(
        value,
        in -> {
          in.count();
          return layout.apply(in);
        });
  }
}
