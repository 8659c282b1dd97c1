"""Answers one session in Avro single-object encoding, with nothing of fitq but schemas/.

    fitq run --format avro
    python3 client.py [SERVERS] [TOPIC_PREFIX]
"""

import io
import math
import random
import sys
import time
import uuid
from pathlib import Path

import avro.io
import avro.schema
from confluent_kafka import Consumer, KafkaException, Producer

SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
TRUTH = 1.2
MOST_RETRIES = 10


def load(name: str) -> avro.schema.Schema:
    return avro.schema.parse((SCHEMAS / f"{name}.avsc").read_text(encoding="utf-8"))


def header(schema: avro.schema.Schema) -> bytes:
    """Returns the marker C3 01 and the schema's CRC-64-AVRO fingerprint."""
    polynomial = fingerprint = 0xC15D213AA4D7A795
    for byte in schema.canonical_form.encode():
        fingerprint ^= byte
        for _ in range(8):
            fingerprint = (fingerprint >> 1) ^ (polynomial if fingerprint & 1 else 0)
    return b"\xc3\x01" + fingerprint.to_bytes(8, "little")


def encode(schema: avro.schema.Schema, record: dict) -> bytes:
    body = io.BytesIO()
    avro.io.DatumWriter(schema).write(record, avro.io.BinaryEncoder(body))
    return header(schema) + body.getvalue()


def decode(schema: avro.schema.Schema, value: bytes) -> dict:
    if not value.startswith(b"\xc3\x01"):
        sys.exit("the service does not write single-object Avro; run it with --format avro")
    return avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))


def main(servers: str = "127.0.0.1:9092", prefix: str = "fitq") -> None:
    user = f"python-{uuid.uuid4()}".encode()
    event_schema = load("UserEvent")
    outputs = {
        f"{prefix}.queries": load("Query"),
        f"{prefix}.estimates": load("Estimate"),
        f"{prefix}.rejected": load("Rejection"),
    }
    # With this partitioner, events reach their session without the detour.
    producer = Producer({"bootstrap.servers": servers, "partitioner": "murmur2_random"})
    consumer = Consumer({
        "bootstrap.servers": servers,
        "group.id": user.decode(),
        "isolation.level": "read_committed",
        "auto.offset.reset": "earliest",
    })
    consumer.subscribe(list(outputs))

    def send(**fields: object) -> None:
        event = encode(event_schema, {"trait": "default", **fields})
        producer.produce(f"{prefix}.events", key=user, value=event)
        producer.flush()

    send(type="START", epsilon=1.0)
    person = random.Random(1)
    step = retries = 0
    while message := consumer.poll(60):
        if message.error():
            raise KafkaException(message.error())
        if message.key() != user:
            continue
        output = decode(outputs[message.topic()], message.value())
        if "reason" in output:
            print(f"rejected {output['reason']}: {output['message']}", file=sys.stderr)
            # A duplicate was counted before. Otherwise START repeats the query, or begins anew.
            if output["reason"] != "DUPLICATE":
                retries += 1
                if retries > MOST_RETRIES:
                    sys.exit("giving up: the service keeps rejecting the events")
                time.sleep(0.1 * retries)
                send(type="START", epsilon=1.0)
            continue
        if "outcome" in output:
            print(output["outcome"], output["estimate"], "after", output["responses"], "responses")
            consumer.close()
            return
        if output["step"] != step:
            step, retries = output["step"], 0
        yes = person.random() < 1 / (1 + math.exp(output["difficulty"] - TRUTH))
        send(type="RESPONSE", response=yes, sessionId=output["sessionId"], step=output["step"])
    sys.exit("no output for a minute; is the service running?")


if __name__ == "__main__":
    main(*sys.argv[1:])
