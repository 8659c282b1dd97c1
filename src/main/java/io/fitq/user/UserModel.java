package io.fitq.user;

import io.fitq.model.Belief;
import io.fitq.model.HiddenTastes;
import io.fitq.model.Innovation;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.Prior;
import io.fitq.session.Profile;
import io.fitq.session.Settings;
import io.fitq.user.AnswerLog.Precedents;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * What is believed of one user at one moment: it predicts an answer, learns from it, and scores
 * items. All that it has learnt lies in the {@link Profile}, so it needs no stored layout of its
 * own.
 */
public interface UserModel {
  /** A family of models. {@link ServiceLoader} finds those besides {@link TasteModel}. */
  interface Kind {
    List<Kind> OTHERS =
        ServiceLoader.load(Kind.class, Kind.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList();

    boolean serves(Settings trait);

    /** Takes a profile that another kind may have left, and the time in milliseconds. */
    UserModel of(Settings trait, @Nullable Profile profile, long time);
  }

  /** Returns the trait's model of a user, who has no profile before their first response. */
  static UserModel of(Settings trait, @Nullable Profile profile, long time) {
    for (Kind kind : Kind.OTHERS) {
      if (kind.serves(trait)) {
        return kind.of(trait, profile, time);
      }
    }
    return TasteModel.of(trait, profile, time);
  }

  Settings settings();

  @Nullable Profile profile();

  /** Returns the belief about the user's value now, which allows for drift since the profile. */
  Belief belief();

  /** Returns the chance of a yes. */
  double chance(Question question);

  /** Says whether it learns from tags, features and ratings, so that the items should too. */
  default boolean learnsTastes() {
    return false;
  }

  /** Returns what the stages may learn from an answer. */
  default Reading read(Question question, Answer answer) {
    return new Reading(belief(), HiddenTastes.NONE, Innovation.NONE, Innovation.NONE);
  }

  /** Returns the profile after an answer. */
  Profile after(String userId, String trait, Question question, Answer answer, Precedents past);

  /** Returns what makes an item worth asking, for a session that has no estimate of its own. */
  default SelectionCriterion merit(Settings session) {
    return QuestionTarget.at(session, lastBelief()).merit();
  }

  /** Returns the belief as the latest response left it, or else the prior. */
  default Belief lastBelief() {
    Profile profile = profile();
    return profile == null
        ? new Prior(settings()).belief()
        : new Belief(profile.estimate(), profile.deviation() * profile.deviation());
  }
}
