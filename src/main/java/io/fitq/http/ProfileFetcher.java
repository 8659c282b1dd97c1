package io.fitq.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Refusal;
import io.fitq.streams.SessionLookup;
import io.fitq.wire.PlainJson;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.HostInfo;

/** Fetches committed profiles from wherever they are, with one request to each other instance. */
record ProfileFetcher(SessionLookup lookup, Forwarder forwarder) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Returns the JSON of those users' profiles who have one. It throws if any user's cannot be read,
   * as leaving it out would say that there is none.
   *
   * @param forwarded whether another instance asks, so that this one must hold all the users
   */
  Map<String, String> of(List<String> users, String trait, boolean forwarded) {
    Map<String, String> profiles = new HashMap<>();
    Map<HostInfo, List<String>> elsewhere = new LinkedHashMap<>();
    for (String userId : new LinkedHashSet<>(users)) {
      SessionLookup.Answer answer = lookup.findProfile(userId, trait);
      if (answer instanceof SessionLookup.FoundProfile found) {
        profiles.put(userId, PlainJson.of(found.profile()));
      } else if (answer instanceof SessionLookup.Elsewhere other && !forwarded) {
        elsewhere.computeIfAbsent(other.owner(), owner -> new ArrayList<>()).add(userId);
      } else if (answer instanceof SessionLookup.Damaged) {
        throw damaged(userId);
      } else if (!(answer instanceof SessionLookup.Absent)) {
        throw Problem.rebalancing();
      }
    }
    if (!elsewhere.isEmpty()) {
      Map<HostInfo, byte[]> bodies = new LinkedHashMap<>();
      elsewhere.forEach((owner, theirs) -> bodies.put(owner, request(theirs)));
      for (Reply reply : forwarder.postToEach(Target.profiles(trait), bodies)) {
        read(reply)
            .forEach(
                profile -> profiles.put(profile.required("userId").asText(), profile.toString()));
      }
    }
    return profiles;
  }

  private static byte[] request(List<String> users) {
    ObjectNode body = Replies.object();
    users.forEach(body.putArray("users")::add);
    return Replies.bytes(body);
  }

  private static List<JsonNode> read(Reply reply) {
    JsonNode body;
    try {
      body = JSON.readTree(reply.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (reply.status() != 200) {
      throw new Problem(
          HttpStatus.forStatus(reply.status()),
          body.required("reason").asText(),
          body.required("message").asText());
    }
    return body.required("profiles").valueStream().filter(JsonNode::isObject).toList();
  }

  private static Problem damaged(String userId) {
    Refusal damage = Refusal.SESSION_DAMAGED;
    return Problem.conflict(damage.reason(), "user '" + userId + "': " + damage.message());
  }
}
