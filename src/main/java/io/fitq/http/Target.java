package io.fitq.http;

import io.fitq.session.Limits;
import io.fitq.session.Refusal;
import io.javalin.http.Context;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the URL of a user route or an item route names. It is decoded here, strictly: a lenient
 * decoder would turn different bad ids into one user. Browsers and proxies rewrite some segments,
 * such as "..", so a segment of "-" may leave the id to the query.
 */
record Target(String rawPath, String rawQuery) {
  private static final int FIRST_ID = 3;
  private static final int SECOND_ID = 5;

  static Target of(Context context) {
    return new Target(context.path(), Objects.requireNonNullElse(context.queryString(), ""));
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

  /** Returns the same for many users' profiles. */
  static String profiles(String trait) {
    return "/v1/traits/-/profiles?trait=" + encode(trait);
  }

  String userId() {
    try {
      return Limits.checkId("user", id("user", FIRST_ID));
    } catch (IllegalArgumentException e) {
      throw invalid(Refusal.Reason.INVALID_KEY, e);
    }
  }

  String trait() {
    try {
      return Limits.checkTrait(
          id("trait", rawPath.startsWith("/v1/traits/") ? FIRST_ID : SECOND_ID));
    } catch (IllegalArgumentException e) {
      throw invalid(Refusal.Reason.INVALID_FIELD, e);
    }
  }

  String itemId() {
    // The router ignores a last slash, so that a/ would delete the item a.
    if (rawPath.endsWith("/")) {
      throw Problem.badRequest("the path must not end in a slash; a slash in an id is %2F");
    }
    try {
      return Limits.checkId("item", id("item", SECOND_ID));
    } catch (IllegalArgumentException e) {
      throw invalid(Refusal.Reason.INVALID_FIELD, e);
    }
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

  private String id(String name, int position) {
    String segment = rawPath.split("/", -1)[position];
    String inQuery = parameter(name);
    if (inQuery == null) {
      return decode(name, segment.replace("+", "%2B"));
    }
    if (!segment.equals("-")) {
      throw Problem.badRequest("with " + name + " in the query, its place in the path must be -");
    }
    return decode(name, inQuery);
  }

  private @Nullable String parameter(String name) {
    String value = null;
    for (String pair : rawQuery.split("&", -1)) {
      if (pair.startsWith(name + "=") || pair.equals(name)) {
        if (value != null) {
          throw Problem.badRequest(name + " is in the query twice");
        }
        value = pair.substring(Math.min(pair.length(), name.length() + 1));
      }
    }
    return value;
  }

  private static String encode(String id) {
    return URLEncoder.encode(id, StandardCharsets.UTF_8);
  }

  private static String decode(String name, String raw) {
    String cure = name + " must be percent-encoded UTF-8";
    if (!StandardCharsets.US_ASCII.newEncoder().canEncode(raw)) {
      throw new IllegalArgumentException(cure);
    }
    try {
      byte[] bytes =
          URLDecoder.decode(raw, StandardCharsets.ISO_8859_1).getBytes(StandardCharsets.ISO_8859_1);
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException | IllegalArgumentException e) {
      throw new IllegalArgumentException(cure, e);
    }
  }

  private static Problem invalid(Refusal.Reason reason, IllegalArgumentException cause) {
    return Problem.invalid(reason, String.valueOf(cause.getMessage()));
  }
}
