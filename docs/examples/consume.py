"""Prints the first set and certification of a network.

Usage: consume.py BOOTSTRAP_SERVERS REGISTRY_URL NETWORK
"""

import sys
import uuid

from confluent_kafka import Consumer, KafkaException, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

servers, registry_url, network = sys.argv[1:]
codec = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry_url}))
consumer = Consumer(
    {
        "bootstrap.servers": servers,
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",
    }
)
consumer.subscribe(["dominating-sets", "certifications"])

first = {}
while len(first) < 2:
    message = consumer.poll(timeout=1)
    if message is None:
        continue
    if message.error():
        raise KafkaException(message.error())
    # A null value says that the network was retired.
    if message.key() == network.encode() and message.value() is not None:
        first.setdefault(message.topic(), codec.decode_message(message.value()))
consumer.close()

members = ", ".join(first["dominating-sets"]["dominatingSet"])
print(f"{network}: [{members}], lower bound {first['certifications']['lowerBound']}")
