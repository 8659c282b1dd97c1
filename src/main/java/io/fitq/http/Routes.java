package io.fitq.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fitq.session.Limits;
import io.fitq.session.Setting;
import io.fitq.session.Settings;
import io.fitq.state.StoredFormatException;
import io.fitq.step.Event;
import io.fitq.user.Ranking;
import io.fitq.wire.EventIdentity;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every route, as docs/openapi.yaml describes them.
 *
 * @param backend gives null until the service exists
 */
record Routes(Access access, Prometheus prometheus, Supplier<@Nullable Backend> backend) {
  private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

  void addTo(RoutesConfig routes) {
    routes.before(this::admit);
    routes.get("/v1/users/{user}/traits/{trait}", this::getSession);
    routes.post("/v1/users/{user}/events", this::postEvent);
    routes.get("/v1/users/{user}/traits/{trait}/profile", this::getProfile);
    routes.post("/v1/users/{user}/traits/{trait}/predictions", this::predict);
    routes.post("/v1/users/{user}/traits/{trait}/ranking", this::rank);
    routes.get("/v1/traits/{trait}", this::describeTrait);
    routes.post("/v1/traits/{trait}/profiles", this::getProfiles);
    routes.get("/v1/traits/{trait}/items", this::listItems);
    routes.get("/v1/traits/{trait}/items/{item}", this::getItem);
    routes.delete("/v1/traits/{trait}/items/{item}", this::deleteItem);
    routes.get("/v1/traits/{trait}/crowd", this::getStudy);
    routes.delete("/v1/traits/{trait}/crowd", this::beginStudy);
    routes.get("/v1/instance", this::describeInstance);
    routes.get("/health/live", Routes::up);
    routes.get("/health/ready", this::checkReady);
    routes.get("/metrics", this::scrape);
    // Not application/yaml, which browsers download instead of showing.
    routes.get("/openapi.yaml", file("openapi.yaml", "text/plain"));
    routes.get("/", file("index.html", "text/html"));
    routes.exception(Problem.class, Problem::send);
    routes.exception(HttpResponseException.class, Routes::unrouted);
    routes.exception(Exception.class, this::failed);
  }

  private void admit(Context context) {
    Replies.HEADERS.forEach(context::header);
    access.checkSite(context);
  }

  /** Returns what a request for users or items names, if its sender may ask for those. */
  private Target guarded(Context context) {
    access.checkUserRoute(context);
    return Target.of(context);
  }

  private void getSession(Context context) {
    Target target = guarded(context);
    String userId = target.userId();
    String trait = target.trait();
    boolean trace = target.wantsTrace();
    connected().sessions().get(context, userId, trait, trace);
  }

  private void postEvent(Context context) {
    Target target = guarded(context);
    String userId = target.userId();
    byte[] body = Body.of(context, Limits.RECORD_BYTES);
    Backend present = connected();
    Event event =
        EventIdentity.orFromHeaders(
            EventBody.read(body, present.reader(), present.traits().configured()),
            '-',
            context::header);
    if (target.waits()) {
      present.waits().post(context, userId, event);
    } else {
      present.events().post(context, userId, event);
    }
  }

  private void getProfile(Context context) {
    Target target = guarded(context);
    String userId = target.userId();
    String trait = target.trait();
    connected().profiles().get(context, userId, trait);
  }

  private void predict(Context context) throws IOException {
    Target target = guarded(context);
    String userId = target.userId();
    String trait = target.trait();
    byte[] body = Body.of(context, ListBody.MAX_BYTES);
    ListBody asked = ListBody.ofPredictions(body);
    connected().profiles().predict(context, userId, trait, asked, body);
  }

  private void rank(Context context) {
    Target target = guarded(context);
    String userId = target.userId();
    String trait = target.trait();
    byte[] body = Body.of(context, ListBody.MAX_BYTES);
    Ranking ranking = RankingBody.read(body);
    connected().rankings().post(context, userId, trait, ranking, body);
  }

  private void getProfiles(Context context) {
    String trait = guarded(context).trait();
    ListBody users = ListBody.ofUsers(Body.of(context, ListBody.MAX_BYTES));
    connected().profiles().getMany(context, trait, users.ids());
  }

  private void describeTrait(Context context) {
    String trait = guarded(context).trait();
    Backend present = connected();
    Settings settings = present.traits().settings(trait);
    Replies.json(context, 200, TraitJson.of(trait, settings, present.service().catalog(trait)));
  }

  private void listItems(Context context) {
    Target target = guarded(context);
    String trait = target.trait();
    ItemList.Order order = target.order();
    int limit = target.limit();
    String search = target.search();
    connected().items().list(context, trait, order, limit, search);
  }

  private void getItem(Context context) {
    Target target = guarded(context);
    String trait = target.trait();
    String id = target.itemId();
    connected().items().get(context, trait, id);
  }

  private void deleteItem(Context context) {
    Target target = guarded(context);
    String trait = target.trait();
    String id = target.itemId();
    connected().items().delete(context, trait, id);
  }

  private void getStudy(Context context) {
    String trait = guarded(context).trait();
    connected().crowds().get(context, trait);
  }

  private void beginStudy(Context context) {
    String trait = guarded(context).trait();
    connected().crowds().delete(context, trait);
  }

  private void describeInstance(Context context) {
    Backend present = backend.get();
    ObjectNode json =
        Replies.object()
            .put("ready", Backend.isReady(present))
            .put("access", access.isShut() ? "SHUT" : access.needsToken() ? "TOKEN" : "OPEN");
    ArrayNode traits = json.putArray("traits");
    ObjectNode catalogs = json.putObject("catalogs");
    if (present != null) {
      new TreeMap<>(present.traits().configured().byName())
          .forEach(
              (name, settings) -> {
                traits.add(name);
                if (settings.get(Setting.CATALOG)) {
                  catalogs.put(name, settings.learnsItems() ? "LEARNT" : "KNOWN");
                }
              });
    }
    Replies.json(context, 200, json.setAll(prometheus.meters().totals()));
  }

  private void checkReady(Context context) {
    Problem obstacle = connected().obstacle();
    if (obstacle != null) {
      throw obstacle;
    }
    up(context);
  }

  private void scrape(Context context) {
    Backend present = backend.get();
    // Not sooner: most of Kafka's meters come with the first tasks.
    if (present != null && present.service().running().isDone()) {
      prometheus.include(present.service().streams());
    }
    prometheus.scrape(context);
  }

  private Backend connected() {
    Backend present = backend.get();
    if (present == null) {
      throw Backend.starting();
    }
    Problem outage = present.outage();
    if (outage != null) {
      throw outage;
    }
    return present;
  }

  private static Handler file(String name, String type) {
    return context ->
        context
            .contentType(type + "; charset=utf-8")
            .result(Objects.requireNonNull(Routes.class.getResourceAsStream(name)));
  }

  private static void up(Context context) {
    Replies.json(context, 200, Replies.object().put("status", "UP"));
  }

  private static void unrouted(HttpResponseException e, Context context) {
    String message =
        switch (e.getStatus()) {
          case 404 -> "no such route; /openapi.yaml lists them, and a slash in an id is %2F";
          case 405 -> "this route does not take that method";
          default -> String.valueOf(e.getMessage());
        };
    if (e.getStatus() == 405) {
      context.header("Allow", String.join(", ", e.getDetails().values()));
    }
    Problem.ofStatus(e.getStatus(), message).send(context);
  }

  private void failed(Exception e, Context context) {
    Backend present = backend.get();
    if (present != null && present.isClosed()) {
      // The request got in just before the stop, and then met a part that had been closed.
      LOG.debug("A request was cut short by the stop", e);
      Backend.stopping().send(context);
      return;
    }
    LOG.error("A request failed", e);
    String message =
        e instanceof StoredFormatException ? String.valueOf(e.getMessage()) : Problem.SERVER_FAILED;
    Problem.ofStatus(500, message).send(context);
  }
}
