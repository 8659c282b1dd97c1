package io.fitq.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Profile;
import io.fitq.session.Refusal;
import io.fitq.streams.SessionLookup;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.streams.state.HostInfo;

/** Fetches committed profiles from wherever they are, with one request to each other instance. */
record ProfileFetcher(SessionLookup lookup, Forwarder forwarder) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Returns the profiles of those users who have one. It throws if any user's cannot be read, as
   * leaving it out would say that there is none.
   *
   * @param forwarded whether another instance asks, so that this one must hold all the users
   */
  Map<String, Profile> of(List<String> users, String trait, boolean forwarded) {
    Map<String, Profile> profiles = new HashMap<>();
    Map<HostInfo, List<String>> elsewhere = new LinkedHashMap<>();
    for (String userId : new LinkedHashSet<>(users)) {
      SessionLookup.Answer answer = lookup.findProfile(userId, trait);
      if (answer instanceof SessionLookup.FoundProfile found) {
        profiles.put(userId, found.profile());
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
        read(reply).forEach(profile -> profiles.put(profile.userId(), profile));
      }
    }
    return profiles;
  }

  private static byte[] request(List<String> users) {
    ObjectNode body = Replies.object();
    users.forEach(body.putArray("users")::add);
    return Replies.bytes(body);
  }

  private static List<Profile> read(Reply reply) {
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
    return body.required("profiles")
        .valueStream()
        .filter(JsonNode::isObject)
        .map(ProfileFetcher::profile)
        .toList();
  }

  private static Profile profile(JsonNode json) {
    JsonNode certificate = json.required("certificate");
    return new Profile(
        json.required("userId").asText(),
        json.required("trait").asText(),
        json.required("estimate").asDouble(),
        json.required("deviation").asDouble(),
        json.required("responses").asLong(),
        Instant.ofEpochMilli(json.required("updatedAt").asLong()),
        certificate.isNull()
            ? null
            : new Profile.Certificate(
                UUID.fromString(certificate.required("sessionId").asText()),
                certificate.required("estimate").asDouble(),
                certificate.required("epsilon").asDouble(),
                certificate.required("delta").asDouble(),
                Instant.ofEpochMilli(certificate.required("certifiedAt").asLong())));
  }

  private static Problem damaged(String userId) {
    Refusal damage = Refusal.SESSION_DAMAGED;
    return Problem.conflict(damage.reason(), "user '" + userId + "': " + damage.message());
  }
}
