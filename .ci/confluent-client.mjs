// Confluent's JavaScript client against a running Backbone. It produces a snapshot with the
// schema's ID in front and one with its GUID in a header, and decodes both outputs of each.
// It also decodes the snapshot "header-example", which Backbone wrote with a header.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import confluent from "@confluentinc/schemaregistry";
import { Kafka, logLevel, Partitioners } from "kafkajs";

const { AvroDeserializer, AvroSerializer, SchemaRegistryClient } = confluent;
const { HeaderSchemaIdSerializer, SerdeType } = confluent;
const INPUT = "network-snapshots";
const [broker, registryUrl] = process.argv.slice(2);
const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });

async function produce() {
  const file = new URL("../schemas/GraphSnapshot.avsc", import.meta.url);
  const schema = { schemaType: "AVRO", schema: readFileSync(file, "utf8") };
  await registry.register(`${INPUT}-value`, schema);
  const links = ["a", "b", "c"].map((target) => ({ source: "hüb", target }));
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  for (const [key, framing] of [
    ["by-prefix", {}],
    ["by-header", { schemaIdSerializer: HeaderSchemaIdSerializer }],
  ]) {
    const settings = { useLatestVersion: true, ...framing };
    const serializer = new AvroSerializer(registry, SerdeType.VALUE, settings);
    const headers = {};
    const value = await serializer.serialize(INPUT, { links }, headers);
    assert.equal("__value_schema_id" in headers, key === "by-header");
    await producer.send({ topic: INPUT, messages: [{ key, value, headers }] });
  }
  await producer.disconnect();
}

/** Reads until it has a record for each "topic/key", and returns them by that name. */
async function consume(wanted) {
  const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
  const topics = [INPUT, "dominating-sets", "certifications"];
  const consumer = kafka.consumer({ groupId: "confluent-client", maxWaitTimeInMs: 200 });
  const messages = new Map();
  await consumer.connect();
  await consumer.subscribe({ topics, fromBeginning: true });
  await new Promise((done, fail) => {
    const eachMessage = async ({ topic, message }) => {
      messages.set(`${topic}/${message.key}`, message);
      if (wanted.every((name) => messages.has(name))) done();
    };
    consumer.run({ eachMessage }).catch(fail);
  });
  await consumer.disconnect();
  const records = {};
  for (const name of wanted) {
    const { value, headers } = messages.get(name);
    const record = await deserializer.deserialize(name.split("/")[0], value, headers);
    records[name] = { record, headers };
  }
  return records;
}

await produce();
const keys = ["by-prefix", "by-header"];
const ours = `${INPUT}/header-example`;
const outputs = keys.flatMap((key) => [`dominating-sets/${key}`, `certifications/${key}`]);
const found = await consume([ours, ...outputs]);
for (const key of keys) {
  const set = found[`dominating-sets/${key}`].record;
  const certification = found[`certifications/${key}`].record;
  assert.deepEqual(set.dominatingSet, ["hüb"]);
  assert.equal(certification.optimal, true);
  assert.equal(certification.source.offset, set.source.offset);
}
assert.equal(found[ours].headers.__value_schema_id.length, 17);
assert.equal(found[ours].record.links[0].target, "b");
console.log("ok: Confluent's JavaScript client, with the schema named by prefix and by header");
