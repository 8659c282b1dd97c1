package io.fitq.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.fitq.session.Learner;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.support.JavaProcess;
import io.fitq.support.Pairs;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotsTest {
  static final Profile PROFILE =
      new Profile(
          "zoë",
          "spice",
          1.25,
          0.5,
          300,
          Instant.ofEpochMilli(1_700_000_000_123L),
          new Profile.Certificate(
              new UUID(3, 4), 1.5, 0.25, 0.05, Instant.ofEpochMilli(1_600_000_000_000L)));

  private static final String LEARNERS = "io.fitq.state.SavedLearner#ALL";
  private static final int EVENTS = 300;

  @ParameterizedTest
  @FieldSource(LEARNERS)
  void restoringAfterEveryEventChangesNothing(SavedLearner saved) {
    Learner original = saved.after(0);
    Learner restored = saved.restore(Snapshots.save(original));
    for (int event = 0; event < EVENTS && original.isOpen(); event++) {
      assertThat(restored.query()).isEqualTo(original.query());
      saved.advance(original, 1);
      restored = saved.restore(Snapshots.save(saved.advance(restored, 1)));
    }
    assertThat(original.isOpen()).isEqualTo(saved.text().contains("track"));
    assertAlike(restored, original, 0);
  }

  @ParameterizedTest
  @FieldSource(LEARNERS)
  void eachVersionGoesOnAsItWouldAlsoWhenSavedAgain(SavedLearner saved) {
    for (String version : List.of("snapshots-2", "snapshots-3")) {
      Learner restored =
          saved.restore(Snapshots.save(saved.restore(Fixtures.value(version, saved.name()))));

      // It was computed on one kind of processor, and exp may round otherwise on another.
      assertAlike(saved.advance(restored, EVENTS), saved.after(saved.savedAt() + EVENTS), 1e-7);
    }
  }

  @Test
  void eachVersionOfAProfileIsReadAsItWas() {
    assertThat(Snapshots.restoreProfile(fixture("profile"))).isEqualTo(PROFILE);
    assertThat(Snapshots.restoreProfile(Fixtures.value("snapshots-3", "profile")))
        .isEqualTo(PROFILE.with(Specimens.TASTES));
  }

  @Test
  void versionThreeKeepsALearnersEventIds() {
    Learner restored = Snapshots.restoreLearner(Fixtures.value("snapshots-3", "once"));

    assertThat(restored.once("first", restored::skip)).isFalse();
    assertThat(restored.once("second", restored::skip)).isTrue();
  }

  @Test
  void aLearnerKeepsTheUserAndCertificateOfItsProfile() {
    Learner learner = Learner.builder(Pairs.PAPER).profile(PROFILE).start();
    Learner restored = Snapshots.restoreLearner(Snapshots.save(learner));

    assertThat(restored.query()).isEqualTo(learner.query());
    restored.respond(true);
    assertThat(restored.profile())
        .extracting(Profile::userId, Profile::trait, Profile::responses, Profile::certificate)
        .containsExactly("zoë", "spice", 301L, PROFILE.certificate());
  }

  @Test
  void anEndedLearnerNeedsNeitherItsCatalogNorItsCurve() {
    for (String name : List.of("catalog", "ownCurve")) {
      Learner learner = SavedLearner.named(name).after(EVENTS);
      assertThat(Snapshots.restoreLearner(Snapshots.save(learner)).result())
          .isEqualTo(learner.result());
    }
  }

  @Test
  void aCallThatDoesNotSuitTheBytesSaysWhatIsMissing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Snapshots.restoreLearner(fixture("catalog")))
        .withMessageContaining("needs a catalog");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Snapshots.restoreLearner(fixture("ownCurve")))
        .withMessageContainingAll("'cauchy'", "pass that curve");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Snapshots.restoreLearner(
                    fixture("ownCurve"), null, new SavedLearner.Cauchy("cauchy", 2)))
        .withMessageContaining("other chances");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Snapshots.restoreLearner(fixture("profile")))
        .withMessageContaining("restoreProfile");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Snapshots.restoreProfile(fixture("track")))
        .withMessageContaining("restoreLearner");
  }

  @Test
  void aCurveOfOnesOwnIsNotTakenForTheBuiltInOneOfItsName() {
    Settings settings = Pairs.trait().curve(new SavedLearner.Cauchy("logistic", 1)).build();
    byte[] bytes = Snapshots.save(Learner.start(settings));

    assertThatIllegalArgumentException().isThrownBy(() -> Snapshots.restoreLearner(bytes));
  }

  @Test
  void everyFlippedBitAndEveryOtherLengthIsDamage() {
    byte[] sound = fixture("budget");
    for (int bit = 0; bit < 8 * sound.length; bit++) {
      byte[] bytes = sound.clone();
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
      assertDamaged(bytes);
    }
    for (int length = 0; length < sound.length + 9; length++) {
      if (length != sound.length) {
        assertDamaged(Arrays.copyOf(sound, length));
      }
    }
  }

  @Test
  void aLaterVersionIsNoDamage() {
    byte[] value = Checksummed.open(fixture("track"));
    value[0] = FormatVersion.NEWEST + 1;

    assertThatExceptionOfType(StoredFormatException.class)
        .isThrownBy(() -> Snapshots.restoreLearner(Checksummed.seal(value)))
        .withMessageContaining("format version " + value[0])
        .matches(StoredFormatException::isNewer);
  }

  /** The tests' heap is far smaller than an array of the length that is spliced in. */
  @ParameterizedTest
  @ValueSource(strings = {"wide", "catalog", "ended"})
  void aHugeCountUnderASoundChecksumAllocatesNothing(String name) {
    byte[] value = Checksummed.open(fixture(name));
    int refused = 0;
    for (int at = 0; at < value.length; at++) {
      ValueWriter out = new ValueWriter(value.length).raw(Arrays.copyOf(value, at));
      out.count(Integer.MAX_VALUE - 9).raw(Arrays.copyOfRange(value, at + 1, value.length));
      Throwable thrown =
          catchThrowable(() -> SavedLearner.named(name).restore(Checksummed.seal(out.toBytes())));
      if (thrown != null) {
        refused++;
        assertThat(thrown)
            .isInstanceOfAny(StoredFormatException.class, IllegalArgumentException.class);
      }
    }
    // A splice within a number may leave bytes that still decode.
    assertThat(refused).isGreaterThan(value.length / 2);
  }

  @Test
  void itNeedsOnlyCommonsNumbersOnTheClassPath() throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : JavaProcess.OWN_CLASS_PATH.split(File.pathSeparator)) {
      if (entry.endsWith("classes") || entry.contains("commons-numbers")) {
        path.add(new File(entry).toURI().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThat(catchThrowable(() -> loader.loadClass("org.apache.kafka.common.utils.Bytes")))
          .isInstanceOf(ClassNotFoundException.class);
      @SuppressWarnings("unchecked")
      UnaryOperator<byte[]> again =
          (UnaryOperator<byte[]>)
              loader.loadClass(SaveAgain.class.getName()).getConstructor().newInstance();
      for (String name : List.of("confidence", "wide", "trackedItems", "certified")) {
        assertThat(again.apply(fixture(name))).isEqualTo(new SaveAgain().apply(fixture(name)));
      }
    }
  }

  public static final class SaveAgain implements UnaryOperator<byte[]> {
    @Override
    public byte[] apply(byte[] bytes) {
      Learner learner = Snapshots.restoreLearner(bytes, SavedLearner.ITEMS);
      byte[] again = Snapshots.save(learner);
      learner.close();
      return again;
    }
  }

  private static void assertDamaged(byte[] bytes) {
    assertThatExceptionOfType(StoredFormatException.class)
        .isThrownBy(() -> Snapshots.restoreLearner(bytes))
        .matches(e -> !e.isNewer());
  }

  /** Leaves out the times that come from the clock. */
  private static void assertAlike(Learner actual, Learner expected, double tolerance) {
    Comparator<Double> near =
        Comparator.nullsFirst((a, b) -> Math.abs(a - b) <= tolerance ? 0 : a.compareTo(b));
    assertThat(actual.isOpen()).isEqualTo(expected.isOpen());
    assertThat(new Object[] {actual.close(), actual.state().profile()})
        .usingRecursiveComparison()
        .withComparatorForType(near, Double.class)
        .ignoringFieldsMatchingRegexes(".*(started|ended|certified)At")
        .isEqualTo(new Object[] {expected.close(), expected.state().profile()});
  }

  private static byte[] fixture(String name) {
    return Fixtures.value("snapshots-2", name);
  }
}
