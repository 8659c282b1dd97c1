openapi: 3.1.0
info:
  title: fitq
  version: "1"
  description: >-
    Look up where a user stands, predict their responses, and send events without a Kafka client. Any
    instance answers for any user. Later releases may add fields, rules, outcomes and reasons.
    A number that is infinite or undefined is null.
servers:
  - url: /
paths:
  /v1/users/{user}/traits/{trait}:
    get:
      operationId: getSession
      summary: The user's open session on a trait, or the result of the last one
      description: Committed state only. It can trail an accepted event by a moment.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/User"
        - $ref: "#/components/parameters/UserInQuery"
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
        - name: trace
          in: query
          description: Whether to add the latest answers, and how the estimate and the interval have moved.
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: The session.
          content: {application/json: {schema: {$ref: "#/components/schemas/Session"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The user's owner holds no such session (NO_SESSION, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: The stored session is damaged (SESSION_DAMAGED). START or FORGET clears it.
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users/{user}/events:
    post:
      operationId: sendEvent
      summary: Write one event to the events topic
      description: >-
        The event's form is checked here. Whether it fits the session is decided when it is applied;
        if it does not, it goes to the rejected topic. With `wait=true` the answer is the event's
        committed output, and no later look-up or prediction shows an older state.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/User"
        - $ref: "#/components/parameters/UserInQuery"
        - name: wait
          in: query
          description: >-
            Whether to wait for the event's output, for at most 10 seconds, or 12 if the request is
            forwarded. Up to 2,000 requests may wait on one instance.
          schema: {type: boolean, default: false}
        - {name: traceparent, in: header, description: Passed on to the event and its output., schema: {type: string}}
        - {name: tracestate, in: header, description: Passed on likewise., schema: {type: string}}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/UserEvent"}}}
      responses:
        "200":
          description: With `wait=true`, the event has been applied and committed.
          content: {application/json: {schema: {$ref: "#/components/schemas/Output"}}}
        "202":
          description: Without `wait=true`, Kafka has the event.
          content: {application/json: {schema: {$ref: "#/components/schemas/Receipt"}}}
        "204":
          description: With `wait=true`, a FORGET has been applied and committed.
        "409":
          $ref: "#/components/responses/Problem"
          description: With `wait=true`, the event was rejected. The reason is that of the rejected topic.
        "413":
          $ref: "#/components/responses/Problem"
          description: The body is over 65,536 bytes (TOO_LARGE).
        "501":
          $ref: "#/components/responses/Problem"
          description: >-
            With `wait=true`, the event was not sent (WAIT_UNSUPPORTED). Waiting needs fitq's own defaults for
            processing.guarantee, enable.transactional.statestores and default.interactive.query.isolation.level.
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users/{user}/traits/{trait}/profile:
    get:
      operationId: getProfile
      summary: The user's profile on a trait
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/User"
        - $ref: "#/components/parameters/UserInQuery"
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      responses:
        "200":
          description: The profile.
          content: {application/json: {schema: {$ref: "#/components/schemas/Profile"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: There is none (NO_PROFILE, PROFILES_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: The stored profile is damaged (SESSION_DAMAGED).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users/{user}/traits/{trait}/predictions:
    post:
      operationId: predict
      summary: The chance that the user says yes to each of some items or difficulties
      description: It changes nothing. A user who has no profile gets the prior's predictions.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/User"
        - $ref: "#/components/parameters/UserInQuery"
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Questions"}}}
      responses:
        "200":
          description: The predictions.
          content: {application/json: {schema: {$ref: "#/components/schemas/Predictions"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait has no profiles (PROFILES_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: Nothing can be predicted (CATALOG_NOT_READY, SESSION_DAMAGED, MODEL_FAILURE).
        "413":
          $ref: "#/components/responses/Problem"
          description: The body is over 4 MiB (TOO_LARGE).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/users/{user}/traits/{trait}/ranking:
    post:
      operationId: rank
      summary: The items that the user is most likely to say yes to
      description: It changes nothing. A user who has no profile gets the ranking of a typical new user.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/User"
        - $ref: "#/components/parameters/UserInQuery"
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      requestBody:
        content: {application/json: {schema: {$ref: "#/components/schemas/RankingRequest"}}}
      responses:
        "200":
          description: The ranking.
          content: {application/json: {schema: {$ref: "#/components/schemas/Ranking"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait has no profiles (PROFILES_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: Nothing can be ranked (CATALOG_NOT_READY, SESSION_DAMAGED, MODEL_FAILURE).
        "413":
          $ref: "#/components/responses/Problem"
          description: The body is over 4 MiB (TOO_LARGE).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/traits/{trait}:
    get:
      operationId: getTrait
      summary: A trait's settings, and the expected length of a session
      description: Each request simulates sessions, so it is not for every event.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      responses:
        "200":
          description: The trait.
          content: {application/json: {schema: {$ref: "#/components/schemas/Trait"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait is not configured (UNKNOWN_TRAIT).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/traits/{trait}/profiles:
    post:
      operationId: getProfiles
      summary: Many users' profiles on a trait
      description: It changes nothing. If one user's profile cannot be read, the whole request fails.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Users"}}}
      responses:
        "200":
          description: The profiles.
          content: {application/json: {schema: {$ref: "#/components/schemas/Profiles"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait has no profiles (PROFILES_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: The profile of the user whom the message names is damaged (SESSION_DAMAGED).
        "413":
          $ref: "#/components/responses/Problem"
          description: The body is over 4 MiB (TOO_LARGE).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/traits/{trait}/items:
    get:
      operationId: listItems
      summary: Totals over a trait's items, and the first of them in an order
      description: It reads all of the trait's items, so its time grows with their number.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
        - $ref: "#/components/parameters/ItemOrder"
        - name: search
          in: query
          description: Gives only items whose id contains this text, in any letter case. An item with exactly this id comes first.
          schema: {type: string}
        - name: limit
          in: query
          description: The most items to give. The totals always cover all.
          schema: {type: integer, minimum: 0, maximum: 1000, default: 100}
      responses:
        "200":
          description: The items.
          content: {application/json: {schema: {$ref: "#/components/schemas/Items"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait has no items (CATALOG_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: The catalog's first import is not whole yet (CATALOG_NOT_READY).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/traits/{trait}/items/{item}:
    get:
      operationId: getItem
      summary: An item's curve, and how well it is known
      description: It can trail the latest responses by a few seconds.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
        - $ref: "#/components/parameters/Item"
        - $ref: "#/components/parameters/ItemInQuery"
      responses:
        "200":
          description: The item.
          content: {application/json: {schema: {$ref: "#/components/schemas/Item"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The item is neither listed nor learnt (NO_ITEM, CATALOG_OFF, UNKNOWN_TRAIT).
        "409":
          $ref: "#/components/responses/Problem"
          description: The catalog's first import is not whole yet (CATALOG_NOT_READY).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteItem
      summary: Forget what was learnt of an item
      description: Its row in the catalog stays, if it has one. Its next response starts it anew.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
        - $ref: "#/components/parameters/Item"
        - $ref: "#/components/parameters/ItemInQuery"
      responses:
        "202":
          description: Kafka has the request. The item is forgotten a moment later.
          content:
            application/json:
              schema: {type: object, properties: {trait: {type: string}, itemId: {type: string}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: Nothing is learnt of the item (NOT_LEARNT, LEARNING_OFF, UNKNOWN_TRAIT).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/traits/{trait}/crowd:
    get:
      operationId: getStudy
      summary: The trait's study of a crowd, with its band
      description: It can trail the latest answers by a few seconds.
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      responses:
        "200":
          description: The study.
          content: {application/json: {schema: {$ref: "#/components/schemas/Crowd"}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait's rule is not crowd (CROWD_OFF, UNKNOWN_TRAIT).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: beginStudy
      summary: Drop the study, and begin a new one with today's settings
      security: [{token: []}, {}]
      parameters:
        - $ref: "#/components/parameters/Trait"
        - $ref: "#/components/parameters/TraitInQuery"
      responses:
        "202":
          description: Kafka has the request. The study of this id begins a moment later.
          content:
            application/json:
              schema: {type: object, properties: {trait: {type: string}, study: {type: string, format: uuid}}}
        "404":
          $ref: "#/components/responses/Problem"
          description: The trait's rule is not crowd (CROWD_OFF, UNKNOWN_TRAIT).
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
  /v1/instance:
    get:
      operationId: getInstance
      summary: This instance's state, and its totals since it started
      responses:
        "200":
          description: The instance.
          content: {application/json: {schema: {$ref: "#/components/schemas/Instance"}}}
        default: {$ref: "#/components/responses/Problem"}
  /health/live:
    get:
      operationId: checkLive
      summary: Whether the process answers
      responses:
        "200": {$ref: "#/components/responses/Up"}
  /health/ready:
    get:
      operationId: checkReady
      summary: Whether the instance has its partitions and their state, and hears from Kafka
      responses:
        "200": {$ref: "#/components/responses/Up"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics for Prometheus
      responses:
        "200": {description: The text format., content: {text/plain: {}}}
  /openapi.yaml:
    get:
      operationId: getDescription
      summary: This file
      responses:
        "200": {description: YAML., content: {text/plain: {}}}
  /:
    get:
      operationId: getPage
      summary: The page
      responses:
        "200": {description: The page., content: {text/html: {}}}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: The value of `http.token`. Only a loopback server that has none does without it.
  parameters:
    User:
      name: user
      in: path
      required: true
      description: 1 to 256 bytes of UTF-8, percent-encoded. A plus sign stands for itself.
      schema: {type: string}
    UserInQuery:
      name: user
      in: query
      description: The user, if its place in the path is `-`. For ids that a path cannot carry, such as `..`.
      schema: {type: string}
    Trait: {name: trait, in: path, required: true, schema: {type: string}, example: default}
    TraitInQuery:
      name: trait
      in: query
      description: The trait, if its place in the path is `-`.
      schema: {type: string}
    Item:
      name: item
      in: path
      required: true
      description: 1 to 256 bytes of UTF-8, percent-encoded. A plus sign stands for itself.
      schema: {type: string}
    ItemInQuery:
      name: item
      in: query
      description: The item, if its place in the path is `-`.
      schema: {type: string}
    ItemOrder:
      name: order
      in: query
      description: >-
        Which items come first: those with the most answers, with the largest se_b, that run
        backwards, or that votes rank highest. Ties go by answers, then by id.
      schema: {type: string, enum: [mostAnswered, leastKnown, backwardsFirst, leaderboard], default: mostAnswered}
  responses:
    Up:
      description: It is.
      content: {application/json: {schema: {type: object, properties: {status: {const: UP}}}}}
    Problem:
      description: The request was refused.
      content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}
    Unavailable:
      description: No answer can be given now. An event may still count; the message then says how to send it again.
      headers:
        Retry-After: {description: Seconds to wait., schema: {type: integer}}
      content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}
  schemas:
    Problem:
      type: object
      required: [reason, message]
      properties:
        reason:
          type: string
          description: >-
            A stable code. Besides those that a route names and those of the rejected topic, there are:
            400 BAD_REQUEST; 401 UNAUTHORIZED; 403 FOREIGN_HOST, FOREIGN_ORIGIN and TOKEN_NOT_CONFIGURED;
            404 NO_ROUTE; 405 METHOD_NOT_ALLOWED; 414 and 431 TOO_LARGE, for a URL and headers over 8 KiB;
            500 INTERNAL_ERROR; 503 STARTING, STOPPING, REBALANCING, OWNER_UNREACHABLE, KAFKA_UNAVAILABLE,
            REGISTRY_UNAVAILABLE, TIMED_OUT and TOO_MANY_WAITING.
        message: {type: string, description: The cause and the cure.}
        eventId:
          type: string
          description: >-
            Only when a request with `wait=true` could not learn the event's fate. Send the event again
            with this eventId, and it counts at most once.
    Output:
      type: object
      description: What one event led to. Exactly one of the two is not null.
      required: [query, result]
      properties:
        query: {oneOf: [{$ref: "#/components/schemas/Query"}, {type: "null"}]}
        result: {oneOf: [{$ref: "#/components/schemas/Estimate"}, {type: "null"}]}
    Rule: {type: string, examples: [confidence, sharp, budget, precision, classify, robust, track, crowd]}
    Receipt:
      type: object
      description: The event's place. Its output names the same in `fitq.source.partition` and `fitq.source.offset`.
      required: [partition, offset]
      properties:
        partition: {type: integer}
        offset: {type: integer, format: int64}
    Session:
      type: object
      required: [userId, trait, sessionId, status, rule, epsilon, delta, responses, estimate, lower, upper, query, result]
      properties:
        userId: {type: string}
        trait: {type: string}
        sessionId: {type: string, format: uuid}
        status: {type: string, enum: [OPEN, ENDED]}
        rule: {$ref: "#/components/schemas/Rule"}
        epsilon: {type: number}
        delta: {type: number}
        responses: {type: integer}
        estimate: {type: [number, "null"]}
        lower:
          type: [number, "null"]
          description: >-
            With upper, the any-time interval; in a certified result, the estimate ± epsilon. Null in
            an open session of over 100,000 responses, and under the rule track.
        upper: {type: [number, "null"]}
        query:
          description: The pending query of an open session.
          oneOf: [{$ref: "#/components/schemas/Query"}, {type: "null"}]
        result:
          description: The result of an ended session.
          oneOf: [{$ref: "#/components/schemas/Estimate"}, {type: "null"}]
        trace:
          type: array
          description: Up to 200 evenly spaced points, the last of them the present. Empty once the session has ended, and under the rule track.
          items: {$ref: "#/components/schemas/Checkpoint"}
        answers:
          type: array
          description: The latest 100 responses that the session counted, the oldest first. Present and empty when trace is.
          items: {$ref: "#/components/schemas/Answer"}
    Answer:
      type: object
      properties:
        difficulty: {type: number}
        response: {type: boolean}
    Checkpoint:
      type: object
      description: The estimate and the any-time interval after some number of responses.
      properties:
        responses: {type: integer}
        estimate: {type: [number, "null"]}
        lower: {type: [number, "null"]}
        upper: {type: [number, "null"]}
    UserEvent:
      type: object
      description: >-
        The record of schemas/UserEvent.avsc, which documents each field.
      examples: [{type: START}, {response: true, step: 1}]
      properties:
        type: {type: string, enum: [RESPONSE, START, SKIP, CLOSE, FORGET], default: RESPONSE}
        trait: {type: string, default: default}
        response: {oneOf: [{type: boolean}, {const: tie}]}
        rating: {type: number}
        tie: {type: boolean}
        difficulty: {type: number}
        itemId: {type: string}
        versus: {type: string}
        tags: {type: array, items: {type: string}}
        sessionId: {type: string}
        step: {type: integer, minimum: 1}
        eventId: {type: string}
        epsilon: {type: number}
        delta: {type: number}
        budget: {type: integer}
        initialEstimate: {type: number}
        candidates: {type: array, items: {type: string}, maxItems: 1000}
        exclude: {type: array, items: {type: string}, maxItems: 1000}
        answeredAt: {type: integer, format: int64, description: Milliseconds since the epoch.}
    Query:
      type: object
      description: The record of schemas/Query.avsc, which documents each field.
      properties:
        userId: {type: string}
        trait: {type: string}
        sessionId: {type: string, format: uuid}
        step: {type: integer}
        difficulty: {type: number}
        itemId: {type: [string, "null"]}
        versus: {type: [string, "null"]}
        responses: {type: integer}
        estimate: {type: [number, "null"]}
        standardError: {type: [number, "null"]}
        progress: {type: number}
        explore: {type: [boolean, "null"]}
        study: {type: [string, "null"], format: uuid}
    Estimate:
      type: object
      description: The record of schemas/Estimate.avsc, which documents each field.
      properties:
        userId: {type: string}
        trait: {type: string}
        sessionId: {type: string, format: uuid}
        outcome:
          type: string
          examples: [CERTIFIED, CLASSIFIED, BUDGET_SPENT, PRECISION_REACHED, MAX_QUESTIONS, BANK_EXHAUSTED, CLOSED, EXPIRED, OUT_OF_RANGE, MAX_SKIPS, ANSWERED, STUDY_ENDED]
        certified: {type: boolean}
        estimate: {type: [number, "null"]}
        lower: {type: [number, "null"]}
        upper: {type: [number, "null"]}
        standardError: {type: [number, "null"]}
        epsilon: {type: number}
        delta: {type: number}
        statistic: {type: [number, "null"]}
        responses: {type: integer}
        skips: {type: integer}
        rule: {$ref: "#/components/schemas/Rule"}
        model: {type: string}
        classification: {type: [string, "null"], examples: [ABOVE, BELOW]}
        personFit: {type: [number, "null"]}
        startedAt: {type: integer, format: int64, description: Milliseconds since the epoch.}
        endedAt: {type: integer, format: int64, description: Milliseconds since the epoch.}
        study: {type: [string, "null"], format: uuid}
    Profile:
      type: object
      description: The record of schemas/Profile.avsc, which documents each field.
      properties:
        userId: {type: string}
        trait: {type: string}
        estimate: {type: number}
        deviation: {type: number}
        responses: {type: integer, format: int64}
        updatedAt: {type: integer, format: int64, description: Milliseconds since the epoch.}
        certificate:
          type: [object, "null"]
          properties:
            sessionId: {type: string, format: uuid}
            estimate: {type: number}
            epsilon: {type: number}
            delta: {type: number}
            certifiedAt: {type: integer, format: int64, description: Milliseconds since the epoch.}
        tastes:
          type: [array, "null"]
          items:
            type: object
            properties:
              name: {type: string}
              estimate: {type: number}
              deviation: {type: number}
        vector: {type: [array, "null"], items: {type: number}}
    Questions:
      type: object
      description: Exactly one of the two lists. Items need a trait with a catalog.
      additionalProperties: false
      examples: [{difficulties: [-1, 0, 1]}]
      properties:
        items: {type: array, items: {type: string}, maxItems: 10000}
        difficulties: {type: array, items: {type: number, minimum: -1000000000, maximum: 1000000000}, maxItems: 10000}
    Predictions:
      type: object
      required: [probabilities]
      properties:
        probabilities:
          type: array
          description: In the order of the request. Null for an item that the catalog does not have, unless the trait learns its items.
          items: {type: [number, "null"]}
    RankingRequest:
      type: object
      additionalProperties: false
      properties:
        limit: {type: integer, minimum: 1, maximum: 1000, default: 10}
        candidates:
          type: array
          description: The items to rank, answered or not. Without it, all items are ranked but those of the user's last 16,384 responses.
          items: {type: string}
          maxItems: 10000
        exclude: {type: array, description: Items to leave out., items: {type: string}, maxItems: 10000}
    Ranking:
      type: object
      required: [items, unknown]
      properties:
        items: {type: array, description: Best first., items: {$ref: "#/components/schemas/Pick"}}
        unknown:
          type: array
          description: The candidates that the catalog does not have. A trait that learns its items ranks them as new ones instead.
          items: {type: string}
    Pick:
      type: object
      required: [itemId, probability, rating, because]
      properties:
        itemId: {type: string}
        probability: {type: number, description: The chance of a yes.}
        rating: {type: [number, "null"], description: The expected rating. Null unless the trait has ratings.}
        because:
          type: array
          description: The item's tags that most speak for it, the strongest first.
          items:
            type: object
            required: [tag, effect]
            properties:
              tag: {type: string}
              effect: {type: number, description: What the user's taste for the tag adds to the log-odds of a yes.}
    Users:
      type: object
      required: [users]
      additionalProperties: false
      properties:
        users: {type: array, items: {type: string}, maxItems: 1000}
    Profiles:
      type: object
      required: [profiles]
      properties:
        profiles:
          type: array
          description: In the order of the request. Null for a user who has none.
          items: {oneOf: [{$ref: "#/components/schemas/Profile"}, {type: "null"}]}
    Item:
      type: object
      description: An item as fitq uses it now. Whatever is learnt is approximate.
      required: [trait, itemId, a, b, c, d, se_a, se_b, answers, group, known, listed, settled, backwards]
      properties:
        trait: {type: string}
        itemId: {type: string}
        a: {type: number, description: The slope.}
        b: {type: number, description: The difficulty.}
        c: {type: number, description: The floor.}
        d: {type: number, description: The ceiling.}
        se_a: {type: [number, "null"], description: The standard error of a. Null for a known item.}
        se_b: {type: [number, "null"], description: The standard error of b. Null for a known item.}
        answers: {type: integer, format: int64, description: Its responses. Only a trait that learns items counts them.}
        group: {type: [string, "null"], description: Its content group.}
        known: {type: boolean, description: Whether the catalog fixes its curve.}
        listed: {type: boolean, description: Whether the catalog has a row for it.}
        settled: {type: boolean, description: Whether its responses are evidence for a certificate.}
        backwards: {type: boolean, description: Whether higher users clearly say yes less often than lower ones.}
        rank: {type: [integer, "null"], description: "Its place on the leaderboard, from 1. This and the next four are null without votes, and in any other order."}
        score: {type: [number, "null"], description: The log-odds that it is preferred to an item with the mean score.}
        se_score: {type: [number, "null"], description: The standard error of the score.}
        votes: {type: [integer, "null"], format: int64, description: The votes on which the score rests.}
        apartFromNext: {type: [boolean, "null"], description: Whether it leads the next rank by 1.96 standard errors of their difference. Null on the last.}
    Items:
      type: object
      required: [totals, items]
      properties:
        totals: {$ref: "#/components/schemas/ItemTotals"}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}, maxItems: 1000}
    ItemTotals:
      type: object
      description: How many items the trait has, how many of them have each flag, and the sum of their answers.
      properties:
        items: {type: integer, format: int64}
        known: {type: integer, format: int64}
        listed: {type: integer, format: int64}
        settled: {type: integer, format: int64}
        backwards: {type: integer, format: int64}
        voted: {type: integer, format: int64}
        answers: {type: integer, format: int64}
    Trait:
      type: object
      properties:
        trait: {type: string}
        settings: {type: object, additionalProperties: {type: string}, description: "The settings in use, as text."}
        lengths:
          type: array
          items: {$ref: "#/components/schemas/Length"}
          description: For the trait's epsilon, and for 2 and 4 times that if a START may ask for them. Empty if the rule has no target, or the items are not known.
    Length:
      type: object
      properties:
        epsilon: {type: number}
        questions: {type: [integer, "null"], description: "The mean of 20 simulated users who fit the settings; null if over a quarter of them need more than 1,000."}
    Crowd:
      type: object
      description: The record of schemas/Crowd.avsc, which documents each field.
      properties:
        trait: {type: string}
        study: {type: string, format: uuid}
        people: {type: integer}
        open: {type: integer}
        certified: {type: boolean}
        outcome: {type: [string, "null"], examples: [CERTIFIED, OUT_OF_RANGE, MAX_QUESTIONS, WRONG_DIRECTION]}
        estimate: {type: [number, "null"]}
        lower: {type: [number, "null"]}
        upper: {type: [number, "null"]}
        goal: {type: string, examples: [threshold, revenue]}
        share: {type: number}
        epsilon: {type: number}
        delta: {type: number}
        cost: {type: number}
        tolerance: {type: number}
        direction: {type: string, enum: [falling, rising]}
        spacing: {type: number}
        maxQuestions: {type: integer}
        idleTimeout: {type: integer, format: int64, description: Milliseconds.}
        round: {type: integer}
        levels:
          type: array
          maxItems: 1000
          items:
            type: object
            properties:
              difficulty: {type: number}
              asked: {type: integer}
              "yes": {type: integer}
              open: {type: integer}
              lower: {type: number}
              upper: {type: number}
              chance: {type: number}
              prediction: {type: number}
    Instance:
      type: object
      properties:
        ready: {type: boolean}
        access:
          type: string
          enum: [OPEN, TOKEN, SHUT]
          description: Whether the user and item routes are open, need the token, or are shut for want of one.
        traits: {type: array, items: {type: string}, description: The configured traits' names.}
        catalogs:
          type: object
          description: For each of those traits that has items, whether it learns them.
          additionalProperties: {type: string, enum: [KNOWN, LEARNT]}
        events: {type: object, additionalProperties: {type: integer}, description: Counts by type.}
        outcomes: {type: object, additionalProperties: {type: integer}, description: Counts by outcome.}
        rejections: {type: object, additionalProperties: {type: integer}, description: Counts by reason.}
        questionsPerCertificate: {type: [number, "null"], description: The mean.}
