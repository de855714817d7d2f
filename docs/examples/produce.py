"""Sends one snapshot as Avro. Usage: produce.py BOOTSTRAP_SERVERS REGISTRY_URL"""

import json
import sys
from pathlib import Path

from confluent_kafka import KafkaException, Producer, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

TOPIC = "network-snapshots"
SCHEMA = Path(__file__).resolve().parents[2] / "schemas" / "GraphSnapshot.avsc"


def on_delivery(error, _message):
    if error:
        raise KafkaException(error)


def with_defaults(schema, value):
    """Fills in the fields that a record leaves out. Python's Avro writer does not."""
    if isinstance(schema, list):  # a union of null and one type
        return None if value is None else with_defaults(schema[-1], value)
    if isinstance(schema, dict) and schema["type"] == "array":
        return [with_defaults(schema["items"], item) for item in value]
    if isinstance(schema, dict) and schema["type"] == "record":
        fields = {field["name"]: field for field in schema["fields"]}
        defaults = {name: field["default"] for name, field in fields.items() if "default" in field}
        given = {name: with_defaults(fields[name]["type"], part) for name, part in value.items()}
        return defaults | given
    return value


servers, registry_url = sys.argv[1:]
# Any field of the schema may be added here. A node that only a link names needs no entry.
snapshot = {
    "nodes": [
        {"id": "gateway"},
        {"id": "relay", "name": "Roof", "capacity": 8},
        {"id": "sensor", "cost": 2.5, "role": "excluded"},
    ],
    "links": [
        {"source": "gateway", "target": "relay", "quality": 0.9},
        {"source": "relay", "target": "sensor"},
    ],
    "options": {"assignments": True},
}
record = with_defaults(json.loads(SCHEMA.read_text(encoding="utf-8")), snapshot)
codec = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry_url}))
value = codec.encode_record_with_schema(TOPIC, avro.load(SCHEMA), record)

producer = Producer({"bootstrap.servers": servers})
producer.produce(TOPIC, key="python-example", value=value, on_delivery=on_delivery)
if producer.flush(timeout=60):
    sys.exit("no answer from the broker")
