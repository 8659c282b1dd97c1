package io.fitq.http;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.streams.SessionLookup;
import io.fitq.user.Question;
import io.fitq.user.UserModel;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Answers with profiles, and with what they predict. */
record ProfileRoutes(ServedTraits traits, ProfileFetcher profiles) {
  private static final int BYTES_PER_NUMBER = 20;

  void get(Context context, String userId, String trait) {
    traits.withProfiles(trait);
    String profile = profiles.of(List.of(userId), trait, /* forwarded= */ false).get(userId);
    if (profile == null) {
      throw Problem.notFound(
          "NO_PROFILE",
          "no profile is stored for this user and trait; the first response makes one");
    }
    Replies.json(context, 200, profile.getBytes(StandardCharsets.UTF_8));
  }

  void getMany(Context context, String trait, List<String> users) {
    boolean forwarded = profiles.forwarder().acknowledge(context);
    traits.withProfiles(trait);
    Map<String, String> found = profiles.of(users, trait, forwarded);
    StringJoiner json = new StringJoiner(",", "{\"profiles\":[", "]}");
    for (String userId : users) {
      json.add(found.getOrDefault(userId, "null"));
    }
    Replies.json(context, 200, json.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Predicts where the user is held, since a profile's JSON has only a summary of the tastes. */
  void predict(Context context, String userId, String trait, ListBody asked, byte[] body)
      throws IOException {
    boolean forwarded = profiles.forwarder().acknowledge(context);
    traits.withProfiles(trait);
    SessionLookup.Answer answer = profiles.lookup().findProfile(userId, trait);
    if (answer instanceof SessionLookup.FoundProfile found) {
      predict(context, found.profile(), trait, asked);
    } else if (answer instanceof SessionLookup.Absent) {
      predict(context, null, trait, asked);
    } else if (answer instanceof SessionLookup.Damaged) {
      throw Problem.conflict(Refusal.SESSION_DAMAGED);
    } else if (answer instanceof SessionLookup.Elsewhere other && !forwarded) {
      profiles
          .forwarder()
          .relay(context, other.owner(), Target.of(userId, trait, "predictions"), body);
    } else {
      throw Problem.rebalancing();
    }
  }

  private void predict(Context context, @Nullable Profile profile, String trait, ListBody asked)
      throws IOException {
    Settings settings = traits.settings(trait);
    // Difficulties need the catalog too, since the prior may follow its scale.
    Catalog catalog = settings.get(Setting.CATALOG) ? traits.wholeCatalog(trait) : null;
    if (catalog == null && !asked.name().equals(ListBody.DIFFICULTIES)) {
      throw Problem.invalidField("items needs a trait with catalog: true; send difficulties");
    }
    LiveItems live = traits.liveItems(trait);
    UserModel forecast =
        UserModel.of(settings.inUseWith(catalog), profile, System.currentTimeMillis());
    int count = asked.ids().size() + asked.numbers().size();
    StringBuilder json = new StringBuilder(BYTES_PER_NUMBER * (2 + count));
    json.append("{\"probabilities\":[");
    try {
      for (String id : asked.ids()) {
        Question curve = curveOf(id, catalog, live, forecast);
        json.append(curve == null ? "null" : printed(forecast.chance(curve))).append(',');
      }
      for (double difficulty : asked.numbers()) {
        json.append(printed(forecast.chance(Question.plain(forecast.settings(), difficulty))))
            .append(',');
      }
    } catch (ArithmeticException e) {
      throw Problem.modelFailure(e);
    }
    json.setLength(json.length() - Math.min(count, 1));
    Replies.atOnce(context, json.append("]}").toString().getBytes(StandardCharsets.UTF_8));
  }

  /** Returns the curve by which a response would be counted, or null if it would be rejected. */
  private static @Nullable Question curveOf(
      String id, @Nullable Catalog catalog, @Nullable LiveItems live, UserModel forecast) {
    if (live != null) {
      return Question.of(live.find(id), forecast.belief());
    }
    return catalog == null ? null : Question.of(catalog, id);
  }

  private static String printed(double chance) {
    if (Double.isNaN(chance)) {
      throw new ArithmeticException("the response curve gave NaN");
    }
    return NumberOutput.toString(chance, /* useFastWriter= */ true);
  }
}
