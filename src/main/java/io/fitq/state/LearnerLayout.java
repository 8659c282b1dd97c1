package io.fitq.state;

import static io.fitq.state.StoredFormatException.damaged;

import io.fitq.inference.AppendLog;
import io.fitq.inference.Observation;
import io.fitq.model.ResponseCurve;
import io.fitq.model.ResponseModel;
import io.fitq.selection.UsedItem;
import io.fitq.session.Estimate;
import io.fitq.session.InvalidSettingException;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.step.EventIds;
import io.fitq.step.Overrides;
import io.fitq.step.Session;
import io.fitq.step.SessionHeader;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import io.fitq.user.DigestLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a saved learner, since format version 2. Unlike a session in the store it holds its
 * settings and its whole logs, and it has no overrides or deadlines.
 */
final class LearnerLayout {
  /** A curve is saved as its name and its values here, which tell it from another of that name. */
  private static final double[] PROBES = {-1.7, 0.3, 2.9};

  /** Another processor may round a curve's values otherwise. */
  private static final double ROUNDING = 1e-9;

  private LearnerLayout() {}

  static void write(ValueWriter out, UserState learner) {
    writeSession(out, Objects.requireNonNull(learner.session()), learner.profile());
    AnswerLog answers = learner.answers();
    out.digests(answers.entries().entries())
        .count(answers.latestMinute())
        .count(answers.previousMinute());
    out.digests(learner.eventIds().digests().entries());
  }

  /** Throws {@link WrongCurve} if the learner's curve is neither the given one nor to be found. */
  static UserState read(ValueReader in, @Nullable ResponseCurve curve) {
    UserState learner = readSession(in, curve);
    return in.predates(FormatVersion.THIRD)
        ? learner
        : learner
            .withProfile(
                learner.profile(),
                new AnswerLog(DigestLog.of(in.digests()), in.longCount(), in.longCount()))
            .withEventIds(new EventIds(DigestLog.of(in.digests()), 0));
  }

  private static void writeSession(ValueWriter out, Session session, @Nullable Profile profile) {
    if (session instanceof Session.Open open) {
      out.text(open.header().userId()).text(open.header().trait());
    } else if (session instanceof Session.Ended ended) {
      out.text(ended.estimate().userId()).text(ended.estimate().trait());
    }
    out.flag(profile != null);
    if (profile != null) {
      ProfileLayout.write(out, profile);
    }
    out.uuid(session.sessionId()).count(session.step()).flag(session instanceof Session.Open);
    if (session instanceof Session.Open open) {
      SessionHeader header = open.header();
      SettingsLayout.write(out, header.settings());
      out.numbers(probe(header.settings().get(Setting.MODEL))).count(header.startedAt());
      writeLog(
          out,
          open.tally().history(),
          (to, observation) -> QuestionLayout.writeObservation(to, observation, header));
      writeLog(out, open.tally().usedItems(), QuestionLayout::writeUsedItem);
      TallyLayout.write(out, open.tally());
      QuestionLayout.writeQuestion(out, open.pending());
    } else if (session instanceof Session.Ended ended) {
      EstimateLayout.write(out, ended.estimate());
    }
  }

  private static UserState readSession(ValueReader in, @Nullable ResponseCurve curve) {
    String userId = in.text();
    String trait = in.text();
    Profile profile = in.flag() ? ProfileLayout.read(in, userId, trait) : null;
    UUID sessionId = in.uuid();
    int step = in.count();
    if (!in.flag()) {
      Estimate result = EstimateLayout.read(in, userId, trait, sessionId);
      return UserState.of(new Session.Ended(result, step, 0), profile);
    }
    Map<String, String> text = SettingsLayout.read(in);
    Settings settings = SettingsLayout.parse(text, model(text, in.numbers(), curve));
    SessionHeader header =
        SessionHeader.of(userId, trait, sessionId, in.longCount(), settings, Overrides.NONE);
    AppendLog<Observation> history =
        readLog(in, entry -> QuestionLayout.readObservation(entry, header));
    AppendLog<UsedItem> usedItems = readLog(in, QuestionLayout::readUsedItem);
    if (history.size() != history.all().size()) {
      throw damaged("some of a learner's responses are missing");
    }
    return UserState.of(
        new Session.Open(
            header,
            TallyLayout.read(in, header, history, usedItems),
            step,
            QuestionLayout.readQuestion(in, header),
            header.startedAt()),
        profile);
  }

  /** The log of a session without an end counts more entries than it keeps. */
  private static <T> void writeLog(
      ValueWriter out, AppendLog<T> log, BiConsumer<ValueWriter, T> entry) {
    out.count(log.size()).count(log.all().size());
    log.all().forEach(each -> entry.accept(out, each));
  }

  private static <T> AppendLog<T> readLog(ValueReader in, Function<ValueReader, T> entry) {
    int size = in.count();
    // The list grows only with entries that are really there, whatever the count claims.
    List<T> entries = new ArrayList<>();
    for (int left = in.count(size); left > 0; left--) {
      entries.add(entry.apply(in));
    }
    return AppendLog.archived(size, () -> entries);
  }

  private static double[] probe(ResponseModel model) {
    return Arrays.stream(PROBES).map(model.curve()::probability).toArray();
  }

  private static ResponseModel model(
      Map<String, String> settings, double[] saved, @Nullable ResponseCurve curve) {
    String name = settings.get(Setting.MODEL.key());
    if (name == null || saved.length != PROBES.length) {
      throw damaged("a learner has no curve");
    }
    boolean given = curve != null && curve.name().equals(name);
    ResponseModel model;
    try {
      model = curve != null && given ? ResponseModel.of(curve) : ResponseModel.named(name);
    } catch (IllegalArgumentException e) {
      throw new WrongCurve(name, given ? "the given curve does not rise" : "none has that name");
    }
    double[] found = probe(model);
    for (int i = 0; i < found.length; i++) {
      if (!(Math.abs(found[i] - saved[i]) <= ROUNDING)) {
        throw new WrongCurve(name, "the one of that name now gives other chances");
      }
    }
    return model;
  }

  /** Passes by the reader, which takes an {@link InvalidSettingException} for damage. */
  static final class WrongCurve extends RuntimeException {
    private static final long serialVersionUID = 1;

    WrongCurve(String name, String problem) {
      super(
          "the learner was saved with the curve '%s', but %s; pass that curve to restoreLearner"
              .formatted(name, problem));
    }
  }
}
