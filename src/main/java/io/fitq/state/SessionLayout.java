package io.fitq.state;

import io.fitq.session.Estimate;
import io.fitq.session.Profile;
import io.fitq.step.EventIds;
import io.fitq.step.Overrides;
import io.fitq.step.Session;
import io.fitq.step.SessionHeader;
import io.fitq.step.Tally;
import io.fitq.step.Unanswered;
import io.fitq.step.UserState;
import io.fitq.user.AnswerLog;
import io.fitq.user.DigestLog;
import io.fitq.user.Question;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a session in the store. Here and in the other layouts, each reader stands under its
 * writer, and relies on Java evaluating arguments from left to right. Any change needs a new
 * version and a migration.
 */
record SessionLayout(SettingsTable settings, Function<Bytes, byte @Nullable []> store) {
  private static final int ENDED = 0;
  private static final int OPEN = 1;

  /** These two are since format version 2. */
  private static final int NO_SESSION = 2;

  private static final int WITH_PROFILE = 4;

  /** Since format version 3. */
  private static final int WITH_IDS = 8;

  /** The session comes last, so that the rest can be read without it, even if it is damaged. */
  byte[] write(StoredSession stored, ValueWriter out) {
    UserState state = stored.state();
    Session session = state.session();
    Profile profile = state.profile();
    int kind = session == null ? NO_SESSION : session instanceof Session.Open ? OPEN : ENDED;
    boolean withIds = !state.eventIds().digests().isEmpty();
    out.begin().count(kind | (profile == null ? 0 : WITH_PROFILE) | (withIds ? WITH_IDS : 0));
    stored.lastEvent().write(out.count(stored.timer()));
    if (profile != null) {
      ProfileAge age = Objects.requireNonNull(stored.age());
      ProfileLayout.write(out, profile).count(age.arrivedAt()).count(age.retention());
      AnswerLog answers = state.answers();
      PagedLog.write(out, answers.entries())
          .count(answers.latestMinute())
          .count(answers.previousMinute());
    }
    if (withIds) {
      PagedLog.write(out, state.eventIds().digests()).count(state.eventIds().latestAt());
    }
    if (session == null) {
      return out.toBytes();
    }
    out.uuid(session.sessionId()).count(session.step()).count(state.unanswered().bits());
    if (session instanceof Session.Open open) {
      writeHeader(out, open.header());
      stored.responses().write(out);
      stored.usedItems().write(out);
      TallyLayout.write(out, open.tally());
      QuestionLayout.writeQuestion(out, open.pending());
      out.count(open.lastEventAt());
    } else if (session instanceof Session.Ended ended) {
      EstimateLayout.write(out, ended.estimate());
      out.count(ended.deadline());
    }
    return out.toBytes();
  }

  /** Reads all but the session. */
  StoredSession readWithoutSession(StoreKeys keys, ValueReader in) {
    StoredSession head = readHead(readFlags(in), keys, in);
    in.skipRest();
    return head;
  }

  StoredSession read(StoreKeys keys, ValueReader in) {
    int flags = readFlags(in);
    StoredSession head = readHead(flags, keys, in);
    if ((flags & NO_SESSION) != 0) {
      return head;
    }
    UUID sessionId = in.uuid();
    int step = in.count();
    boolean old = in.predates(FormatVersion.THIRD);
    EventIds ids = old ? new EventIds(DigestLog.of(in.digests()), 0) : head.state().eventIds();
    Unanswered unanswered = old ? null : new Unanswered(in.longCount());
    ChunkedLog responses = head.responses();
    ChunkedLog usedItems = head.usedItems();
    Session session;
    if ((flags & OPEN) == 0) {
      Estimate estimate = EstimateLayout.read(in, keys.userId(), keys.trait(), sessionId);
      session = new Session.Ended(estimate, step, in.longCount());
    } else {
      SessionHeader header = readHeader(in, keys, sessionId);
      responses = ChunkedLog.read(StoreKeys.RESPONSES, in);
      usedItems = ChunkedLog.read(StoreKeys.USED_ITEMS, in).of(header);
      Tally tally =
          TallyLayout.read(
              in,
              header,
              responses.open(keys, store, entry -> QuestionLayout.readObservation(entry, header)),
              usedItems.open(keys, store, QuestionLayout::readUsedItem));
      Question pending = QuestionLayout.readQuestion(in, header);
      session = new Session.Open(header, tally, step, pending, in.longCount());
    }
    UserState state =
        new UserState(
            session,
            unanswered == null ? Unanswered.of(session) : unanswered,
            head.profile(),
            head.state().answers(),
            ids);
    return new StoredSession(
        keys, state, head.age(), head.lastEvent(), head.timer(), responses, usedItems);
  }

  private static int readFlags(ValueReader in) {
    int flags = in.count(NO_SESSION | WITH_PROFILE | WITH_IDS);
    if (flags == NO_SESSION || (flags & (NO_SESSION | OPEN)) == (NO_SESSION | OPEN)) {
      throw StoredFormatException.damaged("a value does not say what it holds");
    }
    return flags;
  }

  private StoredSession readHead(int flags, StoreKeys keys, ValueReader in) {
    long timer = in.longCount();
    Place lastEvent = Place.read(in);
    UserState state = UserState.NONE;
    ProfileAge age = null;
    if ((flags & WITH_PROFILE) != 0) {
      Profile profile = ProfileLayout.read(in, keys.userId(), keys.trait());
      AnswerLog answers = AnswerLog.EMPTY;
      if (in.predates(FormatVersion.THIRD)) {
        long today = settings.profileRetention(keys.trait(), ProfileAge.USUAL_RETENTION);
        age = ProfileAge.ofDeadline(in.longCount(), profile, today);
      } else {
        age = new ProfileAge(in.longCount(), in.longCount());
        answers =
            new AnswerLog(PagedLog.ANSWERS.read(in, keys, store), in.longCount(), in.longCount());
      }
      state = state.withProfile(profile, answers);
    }
    if ((flags & WITH_IDS) != 0) {
      DigestLog digests = PagedLog.EVENT_IDS.read(in, keys, store);
      state = state.withEventIds(new EventIds(digests, in.longCount()));
    }
    return StoredSession.withoutLogs(keys, state, age, lastEvent, timer);
  }

  private void writeHeader(ValueWriter out, SessionHeader header) {
    Overrides overrides = header.overrides();
    out.count(header.startedAt()).bits(settings.fingerprint(header.traitSettings()));
    out.flag(!overrides.isEmpty());
    if (!overrides.isEmpty()) {
      Integer budget = overrides.budget();
      out.optionalNumber(overrides.epsilon()).optionalNumber(overrides.delta());
      out.flag(budget != null);
      if (budget != null) {
        out.count(budget);
      }
      out.optionalNumber(overrides.initialEstimate());
    }
  }

  private SessionHeader readHeader(ValueReader in, StoreKeys keys, UUID sessionId) {
    return SessionHeader.of(
        keys.userId(),
        keys.trait(),
        sessionId,
        in.longCount(),
        settings.find(in.bits(), store),
        in.flag()
            ? new Overrides(
                in.optionalNumber(),
                in.optionalNumber(),
                in.flag() ? Integer.valueOf(in.count()) : null,
                in.optionalNumber())
            : Overrides.NONE);
  }
}
