package io.fitq.step;

import io.fitq.model.Belief;
import io.fitq.session.Output;
import io.fitq.session.Profile;
import io.fitq.session.Profiles;
import io.fitq.session.Settings;
import io.fitq.user.AnswerLog;
import io.fitq.user.AnswerLog.Precedents;
import io.fitq.user.UserModel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a trait does about its users' profiles: keep them, or not. */
public sealed interface Profiling {
  Profiling OFF = new Off();

  /** Takes the time of the response, in milliseconds since the epoch. */
  static Profiling of(Settings trait, @Nullable Profile profile, AnswerLog answers, long time) {
    return new Kept(UserModel.of(trait, profile, time), answers, time);
  }

  /** Returns the belief as the latest response left it. */
  Optional<Belief> belief();

  /** Throws {@link IllegalStateException} if no profile is kept. */
  UserModel model();

  AnswerLog answers();

  /** Returns what a response teaches, before any stage has heard of it. */
  Lesson learn(String userId, String trait, Response response);

  /** Returns a user's state with this profile, and with the certificate that an output gives. */
  UserState into(UserState state, Output output);

  record Off() implements Profiling {
    @Override
    public Optional<Belief> belief() {
      return Optional.empty();
    }

    @Override
    public UserModel model() {
      throw new IllegalStateException("the trait keeps no profiles");
    }

    @Override
    public AnswerLog answers() {
      return AnswerLog.EMPTY;
    }

    @Override
    public Lesson learn(String userId, String trait, Response response) {
      return new Lesson(response, Precedents.NONE, this, this, null);
    }

    @Override
    public UserState into(UserState state, Output output) {
      return state;
    }
  }

  record Kept(UserModel model, AnswerLog answers, long time) implements Profiling {
    @Override
    public Optional<Belief> belief() {
      return Optional.of(model.lastBelief());
    }

    @Override
    public Lesson learn(String userId, String trait, Response response) {
      if (!response.answer().isGiven()) {
        return new Lesson(response, Precedents.NONE, this, this, null);
      }
      Precedents found = answers.precedents(response.itemId(), time);
      Precedents past = response.wasAsked() ? found.asked() : found;
      Profile next = model.after(userId, trait, response.question(), response.answer(), past);
      AnswerLog longer = answers.plus(response.itemId(), time);
      return new Lesson(
          response, past, this, Profiling.of(model.settings(), next, longer, time), null);
    }

    @Override
    public UserState into(UserState state, Output output) {
      Profile profile = model.profile();
      return profile == null
          ? state
          : state.withProfile(Profiles.withCertificate(profile, output), answers);
    }
  }
}
