// Answers one session through a schema registry, with Confluent's own serializer.
//
//   node client.js [--servers S] [--registry URL] [--prefix P] [--device NAME]
//
// --device adds a field of the client's own to the writer schema; the service ignores it.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import confluent from '@confluentinc/schemaregistry';
import kafkajs from 'kafkajs';

const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = confluent;
const TRUTH = 1.2;
const MOST_RETRIES = 10;
const { servers, registry, prefix, device } = parseArgs({
  options: {
    servers: { type: 'string', default: '127.0.0.1:9092' },
    registry: { type: 'string', default: 'http://127.0.0.1:8081' },
    prefix: { type: 'string', default: 'fitq' },
    device: { type: 'string' },
  },
}).values;
const user = `node-${randomUUID()}`;
const events = `${prefix}.events`;

const schema = JSON.parse(readFileSync(new URL('../../schemas/UserEvent.avsc', import.meta.url)));
if (device) {
  schema.fields.unshift({ name: 'device', type: 'string', default: '' });
}
const client = new SchemaRegistryClient({ baseURLs: [registry] });
const id = await client.register(`${events}-value`, { schema: JSON.stringify(schema) });
const serializer = new AvroSerializer(client, SerdeType.VALUE, { useSchemaId: id });
const deserializer = new AvroDeserializer(client, SerdeType.VALUE, {});

const kafka = new kafkajs.Kafka({ brokers: servers.split(','), logLevel: kafkajs.logLevel.ERROR });
const producer = kafka.producer();
const consumer = kafka.consumer({ groupId: user, readUncommitted: false });
await Promise.all([producer.connect(), consumer.connect()]);

async function send(event) {
  const value = await serializer.serialize(events, { device, ...event });
  // The key is the plain user id, never Avro.
  await producer.send({ topic: events, messages: [{ key: user, value }] });
}

const topics = ['queries', 'estimates', 'rejected'].map((name) => `${prefix}.${name}`);
await consumer.subscribe({ topics, fromBeginning: true });
const start = { type: 'START', epsilon: 1 };
await send(start);

let step = 0;
let retries = 0;
let silence;
try {
  const result = await new Promise((resolve, reject) => {
    const giveUp = (why) => reject(new Error(why));
    silence = setTimeout(giveUp, 60_000, 'no output for a minute; is the service running?');

    async function react(topic, output) {
      if (topic.endsWith('.estimates')) return resolve(output);
      if (topic.endsWith('.rejected')) {
        console.error(`rejected ${output.reason}: ${output.message}`);
        // A duplicate was counted before. Otherwise START repeats the query, or begins anew.
        if (output.reason === 'DUPLICATE') return;
        if (++retries > MOST_RETRIES) return giveUp('giving up: the service keeps rejecting the events');
        await sleep(100 * retries);
        return send(start);
      }
      if (output.step !== step) [step, retries] = [output.step, 0];
      const response = Math.random() < 1 / (1 + Math.exp(output.difficulty - TRUTH));
      return send({ response, sessionId: output.sessionId, step: output.step });
    }

    async function eachMessage({ topic, message }) {
      if (String(message.key) !== user) return;
      silence.refresh();
      await deserializer
        .deserialize(topic, message.value)
        .then((output) => react(topic, output))
        .catch(reject);
    }

    consumer.run({ eachMessage }).catch(reject);
  });
  console.log(result.outcome, result.estimate, 'after', result.responses, 'responses');
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
await consumer.disconnect();
await producer.disconnect();
clearTimeout(silence);
