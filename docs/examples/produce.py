"""Sends one snapshot as Avro. Usage: produce.py BOOTSTRAP_SERVERS REGISTRY_URL"""

import sys
from pathlib import Path

from confluent_kafka import KafkaException, Producer, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

TOPIC = "network-snapshots"
SCHEMA = Path(__file__).resolve().parents[2] / "schemas" / "GraphSnapshot.avsc"


def on_delivery(error, _message):
    if error:
        raise KafkaException(error)


servers, registry_url = sys.argv[1:]
snapshot = {
    "nodes": [],
    "links": [
        {"source": "gateway", "target": "relay", "quality": 0.9},
        {"source": "relay", "target": "sensor", "quality": 0.7},
    ],
}
codec = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry_url}))
value = codec.encode_record_with_schema(TOPIC, avro.load(SCHEMA), snapshot)

producer = Producer({"bootstrap.servers": servers})
producer.produce(TOPIC, key="python-example", value=value, on_delivery=on_delivery)
if producer.flush(timeout=60):
    sys.exit("no answer from the broker")
