package io.fitq.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fitq.session.Limits;
import io.javalin.http.Context;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each limit on a request, tried at ten times its size. */
class RequestLimitsTest {
  @AutoClose
  private static final HttpServer SERVER =
      new HttpServer(new HttpSettings("127.0.0.1", 0, true, null, null));

  private static final Client CLIENT = Client.of(SERVER.url().getPort());
  private static final String PREDICTIONS = "/v1/users/ann/traits/t/predictions";
  private static final String RANKING = "/v1/users/ann/traits/t/ranking";
  private static final String PROFILES = "/v1/traits/t/profiles";

  /** None of the body is sent, so the answer cannot have waited for it. */
  @ParameterizedTest
  @ValueSource(strings = {PREDICTIONS, RANKING, PROFILES})
  void aBodyThatStatesItsLength(String path) {
    Client.Reply reply =
        CLIENT.with("Content-Length: " + 10 * ListBody.MAX_BYTES).request("POST " + path, "");

    assertThat(reply.assertProblem(413, "TOO_LARGE")).contains("4194304 bytes");
  }

  @Test
  void aBodyOfUnknownLengthIsReadOnlyToTheLimit() {
    Spaces body = new Spaces(10 * ListBody.MAX_BYTES);
    HttpServletRequest request =
        answering(
            HttpServletRequest.class, Map.of("getContentLengthLong", -1L, "getInputStream", body));

    assertThatThrownBy(
            () -> Body.of(answering(Context.class, Map.of("req", request)), ListBody.MAX_BYTES))
        .hasMessageContaining("4194304 bytes");
    assertThat(body.taken).isEqualTo(ListBody.MAX_BYTES + 1);
  }

  /** The list is never closed, which a parser that went on to its end would complain of. */
  @ParameterizedTest
  @CsvSource({
    PREDICTIONS + ", items, \"a\", 10000",
    PREDICTIONS + ", difficulties, 0, 10000",
    RANKING + ", candidates, \"a\", 20000",
    PROFILES + ", users, \"a\", 1000"
  })
  void aList(String path, String name, String entry, int limit) {
    String body = "{\"" + name + "\":[" + (entry + ",").repeat(10 * limit);

    assertThat(CLIENT.post(path, body).assertProblem(400, "INVALID_FIELD"))
        .contains("has over " + limit + " entries");
  }

  @Test
  void anIdOrADifficulty() {
    String id = "x".repeat(10 * Limits.ID_BYTES);

    assertThat(
            List.of(
                CLIENT.get("/v1/traits/t/items/" + id),
                CLIENT.profiles("t", List.of(id)),
                CLIENT.post(PREDICTIONS, "{\"items\":[\"" + id + "\"]}")))
        .allSatisfy(
            reply ->
                assertThat(reply.assertProblem(400, "INVALID_FIELD")).contains("1 to 256 bytes"));
    assertThat(
            CLIENT
                .post(PREDICTIONS, "{\"difficulties\":[1e10]}")
                .assertProblem(400, "INVALID_FIELD"))
        .contains("-1e9 to 1e9");
  }

  @Test
  void theItemsOfAList() {
    Client.Reply reply = CLIENT.get("/v1/traits/t/items?limit=" + 10 * ItemList.MAX_LIMIT);

    assertThat(reply.assertProblem(400, "BAD_REQUEST")).contains("from 0 to 1000");
  }

  @Test
  void requestsPastTheWaitingRoomStartNoWork() {
    int seats = WaitingRoom.Limits.STANDARD.requests();
    WaitingRoom room = new WaitingRoom(WaitingRoom.Limits.STANDARD, Runnable::run);
    Context context = answering(Context.class, Map.of());
    List<CompletableFuture<Reply>> started = new ArrayList<>();
    List<String> refusals = new ArrayList<>();

    for (int request = 0; request < 10 * seats; request++) {
      CompletableFuture<Reply> reply = new CompletableFuture<>();
      try {
        room.admit(
            context,
            () -> {
              started.add(reply);
              return reply;
            },
            failure -> Problem.rebalancing());
      } catch (Problem full) {
        refusals.add(full.getMessage());
      }
    }

    assertThat(started).hasSize(seats);
    assertThat(refusals)
        .hasSize(9 * seats)
        .allMatch(message -> message.startsWith("2000 requests are waiting"));
  }

  /** Returns an object whose methods give these values by their names, and otherwise null. */
  private static <T> T answering(Class<T> type, Map<String, ?> values) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> values.get(method.getName())));
  }

  private static final class Spaces extends ServletInputStream {
    private final int length;
    private int taken;

    Spaces(int length) {
      this.length = length;
    }

    @Override
    public int read() {
      if (isFinished()) {
        return -1;
      }
      taken++;
      return ' ';
    }

    @Override
    public boolean isFinished() {
      return taken == length;
    }

    @Override
    public boolean isReady() {
      return true;
    }

    @Override
    public void setReadListener(ReadListener listener) {
      throw new UnsupportedOperationException();
    }
  }
}
