package io.fitq.http;

import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/**
 * What the URL of a user route or an item route names. Browsers and proxies rewrite some segments,
 * such as "..", so a segment of "-" may leave the id to the query.
 */
record Target(Map<String, String> segments, Fields query) {
  static Target of(Context context) {
    // The router ignores a last slash, so that a/ would delete the item a.
    if (context.pathParamMap().containsKey("item") && context.path().endsWith("/")) {
      throw Problem.badRequest("the path must not end in a slash; a slash in an id is %2F");
    }
    return of(context.pathParamMap(), Objects.requireNonNullElse(context.queryString(), ""));
  }

  /** Uses Jetty's strict decoder, since Javalin's would turn different bad ids into one user. */
  static Target of(Map<String, String> segments, String rawQuery) {
    String cure = "the query string must be percent-encoded UTF-8";
    if (!StandardCharsets.US_ASCII.newEncoder().canEncode(rawQuery)) {
      throw Problem.badRequest(cure);
    }
    Fields query = new Fields(/* caseSensitive= */ true);
    try {
      UrlEncoded.decodeUtf8To(rawQuery, query);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest(cure);
    }
    return new Target(segments, query);
  }

  /** Returns the path and query of a look-up, in the form that is safe for every id. */
  static String lookup(String userId, String trait, boolean trace) {
    return "/v1/users/-/traits/-?user=%s&trait=%s&trace=%s"
        .formatted(encode(userId), encode(trait), trace);
  }

  /** Returns the same for an event that waits for its output. */
  static String waitingEvent(String userId) {
    return "/v1/users/-/events?wait=true&user=" + encode(userId);
  }

  /** Returns the same for a route under a user's trait, such as ranking. */
  static String of(String userId, String trait, String route) {
    return "/v1/users/-/traits/-/%s?user=%s&trait=%s"
        .formatted(route, encode(userId), encode(trait));
  }

  /** Returns the same for many users' profiles. */
  static String profiles(String trait) {
    return "/v1/traits/-/profiles?trait=" + encode(trait);
  }

  String userId() {
    return checked(Refusal.Reason.INVALID_KEY, () -> Limits.checkId("user", id("user")));
  }

  String trait() {
    return checked(Refusal.Reason.INVALID_FIELD, () -> Limits.checkTrait(id("trait")));
  }

  String itemId() {
    return checked(Refusal.Reason.INVALID_FIELD, () -> Limits.checkId("item", id("item")));
  }

  ItemList.Order order() {
    String value = parameter("order");
    return value == null ? ItemList.Order.MOST_ANSWERED : ItemList.Order.named(value);
  }

  int limit() {
    String value = parameter("limit");
    if (value == null) {
      return ItemList.DEFAULT_LIMIT;
    }
    if (!value.matches("[0-9]{1,9}") || Integer.parseInt(value) > ItemList.MAX_LIMIT) {
      throw Problem.badRequest(
          "limit must be a whole number from 0 to "
              + ItemList.MAX_LIMIT
              + "; fitq bank export prints all items");
    }
    return Integer.parseInt(value);
  }

  String search() {
    return Objects.requireNonNullElse(parameter("search"), "");
  }

  boolean wantsTrace() {
    return flag("trace");
  }

  boolean waits() {
    return flag("wait");
  }

  /** Clients spell a boolean as their language does. */
  private boolean flag(String name) {
    String value = parameter(name);
    if (value != null && !value.matches("(?i)true|false|1|0")) {
      throw Problem.badRequest(name + " must be true or false");
    }
    return "true".equalsIgnoreCase(value) || "1".equals(value);
  }

  private String id(String name) {
    String segment = Objects.requireNonNull(segments.get(name));
    String inQuery = parameter(name);
    if (inQuery != null && !segment.equals("-")) {
      throw Problem.badRequest("with " + name + " in the query, its place in the path must be -");
    }
    return inQuery == null ? segment : inQuery;
  }

  private @Nullable String parameter(String name) {
    List<String> values = query.getValuesOrEmpty(name);
    if (values.size() > 1) {
      throw Problem.badRequest(name + " is in the query twice");
    }
    return values.isEmpty() ? null : values.get(0);
  }

  private static String encode(String id) {
    return URLEncoder.encode(id, StandardCharsets.UTF_8);
  }

  private static String checked(Refusal.Reason reason, Supplier<String> id) {
    try {
      return id.get();
    } catch (IllegalArgumentException e) {
      throw Problem.invalid(reason, String.valueOf(e.getMessage()));
    }
  }
}
