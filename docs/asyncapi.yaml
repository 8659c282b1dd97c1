asyncapi: 3.0.0
info:
  title: fitq
  version: 2.0.0
  description: |
    Learns about users from their answers. The operations are the service's own: a backend
    writes what the service receives, and reads with isolation.level=read_committed.

    A value is plain JSON, Avro single-object encoding or Avro in Confluent framing; topics.md has the
    rules. The setting topicPrefix replaces "fitq" in the addresses.

servers:
  local:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The embedded broker, or the one of docker-compose.yml.

channels:
  events:
    address: fitq.events
    description: What backends report about users. One topic, so that a user's events keep their order.
    messages:
      UserEvent:
        $ref: '#/components/messages/UserEvent'
  queries:
    address: fitq.queries
    description: What to ask next.
    messages:
      Query:
        $ref: '#/components/messages/Query'
  estimates:
    address: fitq.estimates
    description: Exactly one result for each ended session.
    messages:
      Estimate:
        $ref: '#/components/messages/Estimate'
  rejected:
    address: fitq.rejected
    description: Each event that was not applied. The key is null if the event's was invalid.
    messages:
      Rejection:
        $ref: '#/components/messages/Rejection'
  items:
    address: fitq.items
    description: The catalogs. A null value deletes an item.
    messages:
      Item:
        $ref: '#/components/messages/Item'
    bindings:
      kafka:
        partitions: 1
        topicConfiguration:
          cleanup.policy: [compact]
  profiles:
    address: fitq.profiles
    description: Each user's latest profile, only if a trait keeps them. A null value deletes one.
    messages:
      Profile:
        $ref: '#/components/messages/Profile'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]
  item-estimates:
    address: fitq.item-estimates
    description: What was learnt of each item, only if a trait learns its items. A null value deletes one.
    messages:
      ItemEstimate:
        $ref: '#/components/messages/ItemEstimate'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]
  crowds:
    address: fitq.crowds
    description: Each trait's study of a crowd, only if a trait has rule crowd.
    messages:
      Crowd:
        $ref: '#/components/messages/Crowd'
    bindings:
      kafka:
        topicConfiguration:
          cleanup.policy: [compact]

operations:
  receiveUserEvent:
    action: receive
    channel:
      $ref: '#/channels/events'
  sendQuery:
    action: send
    channel:
      $ref: '#/channels/queries'
  sendEstimate:
    action: send
    channel:
      $ref: '#/channels/estimates'
  sendRejection:
    action: send
    channel:
      $ref: '#/channels/rejected'
  receiveItem:
    action: receive
    channel:
      $ref: '#/channels/items'
  sendProfile:
    action: send
    channel:
      $ref: '#/channels/profiles'
  sendItemEstimate:
    action: send
    channel:
      $ref: '#/channels/item-estimates'
  sendCrowd:
    action: send
    channel:
      $ref: '#/channels/crowds'

components:
  messages:
    UserEvent:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/UserEvent.avsc
      headers:
        type: object
        properties:
          fitq.keyFormat:
            type: string
            enum: [string, json, struct, long, int, avro]
            description: How this record's key is written. It overrides the setting keyFormat.
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/eventKey'
    Query:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Query.avsc
      headers:
        $ref: '#/components/schemas/source'
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/userId'
    Estimate:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Estimate.avsc
      headers:
        $ref: '#/components/schemas/source'
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/userId'
    Rejection:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Rejection.avsc
      headers:
        $ref: '#/components/schemas/source'
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/userId'
    Item:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Item.avsc
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/itemKey'
    Profile:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Profile.avsc
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/profileKey'
    ItemEstimate:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/ItemEstimate.avsc
      bindings:
        kafka:
          key:
            $ref: '#/components/schemas/itemKey'
    Crowd:
      payload:
        schemaFormat: application/vnd.apache.avro;version=1.9.0
        schema:
          $ref: ../schemas/Crowd.avsc
      bindings:
        kafka:
          key:
            type: string
            description: The trait and then /crowd, in plain UTF-8.

  schemas:
    profileKey:
      type: string
      description: The trait, a slash and the user id, in plain UTF-8.
    eventKey:
      type: string
      description: >-
        The user id, of 1 to 256 bytes. It is plain UTF-8 unless the setting keyFormat or the header
        fitq.keyFormat names another format.
    userId:
      type: string
      description: The user id in plain UTF-8, never Avro; 1 to 256 bytes.
    itemKey:
      type: string
      description: trait/itemId in plain UTF-8, or trait/ for the marker that ends an import.
    source:
      type: object
      description: >-
        The event's own headers, apart from those that describe its bytes, and its place. An EXPIRED
        estimate has no headers.
      properties:
        fitq.source.partition:
          type: string
          description: The event's partition, in decimal.
        fitq.source.offset:
          type: string
          description: The event's offset, in decimal.
