package io.fitq.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.items.LiveItems;
import io.fitq.selection.Catalog;
import io.fitq.session.Pick;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.streams.SessionLookup;
import io.fitq.user.AnswerLog;
import io.fitq.user.Ranking;
import io.fitq.user.UserModel;
import io.javalin.http.Context;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Ranks items for a user, on the instance that holds their profile and their answered items. */
record RankingRoute(ServedTraits traits, SessionLookup lookup, Forwarder forwarder) {
  /** Takes the request as it was read, and as it came, to pass on. */
  void post(Context context, String userId, String trait, Ranking ranking, byte[] body) {
    boolean forwarded = forwarder.acknowledge(context);
    if (!traits.withProfiles(trait).get(Setting.CATALOG)) {
      throw Problem.invalidField(
          "this trait has no items to rank; give it a catalog or learnItems: true");
    }
    SessionLookup.Answer answer = lookup.findAnswers(userId, trait);
    if (answer instanceof SessionLookup.FoundAnswers found) {
      Replies.json(context, 200, rank(trait, ranking, found.profile(), found.answers()));
    } else if (answer instanceof SessionLookup.Absent) {
      Replies.json(context, 200, rank(trait, ranking, null, AnswerLog.EMPTY));
    } else if (answer instanceof SessionLookup.Damaged) {
      throw Problem.conflict(Refusal.SESSION_DAMAGED);
    } else if (answer instanceof SessionLookup.Elsewhere other && !forwarded) {
      forwarder.relay(context, other.owner(), Target.of(userId, trait, "ranking"), body);
    } else {
      throw Problem.rebalancing();
    }
  }

  private ObjectNode rank(
      String trait, Ranking ranking, @Nullable Profile profile, AnswerLog answers) {
    Catalog catalog = traits.wholeCatalog(trait);
    LiveItems live = traits.liveItems(trait);
    Settings settings = traits.settings(trait).inUseWith(catalog);
    UserModel user = UserModel.of(settings, profile, System.currentTimeMillis());
    ObjectNode json;
    try {
      json =
          json(live == null ? ranking.of(user, answers, catalog) : ranking.of(user, answers, live));
    } catch (ArithmeticException e) {
      throw Problem.modelFailure(e);
    }
    ArrayNode unknown = json.putArray("unknown");
    Set<String> candidates = ranking.candidates();
    if (live == null && candidates != null) {
      candidates.stream().filter(id -> catalog.get(id) == null).forEach(unknown::add);
    }
    return json;
  }

  private static ObjectNode json(List<Pick> picks) {
    ObjectNode json = Replies.object();
    ArrayNode items = json.putArray("items");
    for (Pick pick : picks) {
      ArrayNode because =
          items
              .addObject()
              .put("itemId", pick.itemId())
              .put("probability", pick.probability())
              .put("rating", pick.rating())
              .putArray("because");
      pick.because()
          .forEach(one -> because.addObject().put("tag", one.tag()).put("effect", one.effect()));
    }
    return json;
  }
}
