package io.fitq.toys;

import io.fitq.model.Belief;
import io.fitq.model.Item;
import io.fitq.selection.SelectionCriterion;
import io.fitq.session.Profile;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.user.Answer;
import io.fitq.user.AnswerLog.Precedents;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import java.time.Instant;

/** A toy model of a user, who says yes to anything at their own rate and likes steep items. */
public record CountingModel(Settings settings, Profile profile, long time) implements UserModel {
  public static final class Family implements Kind {
    @Override
    public boolean serves(Settings trait) {
      // A real model would have a setting of its own.
      return trait.get(Setting.EXPLORE) == 0.4242;
    }

    @Override
    public UserModel of(Settings trait, Profile profile, long time) {
      return new CountingModel(trait, profile, time);
    }
  }

  @Override
  public Belief belief() {
    return lastBelief();
  }

  @Override
  public double chance(Question question) {
    return (1 + yeses()) / (2 + responses());
  }

  @Override
  public Profile after(
      String userId, String trait, Question question, Answer answer, Precedents past) {
    double yeses = yeses() + (answer.yes() ? 1 : 0);
    return new Profile(userId, trait, yeses, 1, responses() + 1, Instant.ofEpochMilli(time), null);
  }

  @Override
  public SelectionCriterion merit(Settings session) {
    return new SelectionCriterion() {
      @Override
      public double of(Item item) {
        return item.slope();
      }

      @Override
      public double bound(Item least, Item most) {
        return most.slope();
      }
    };
  }

  private double yeses() {
    return profile == null ? 0 : profile.estimate();
  }

  private long responses() {
    return profile == null ? 0 : profile.responses();
  }
}
