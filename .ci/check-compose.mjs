// Holds the Compose file, as `docker-compose config --format json` gives it, to what the manual says.
import assert from "node:assert/strict";
import { json } from "node:stream/consumers";

const { services } = await json(process.stdin);
for (const [name, { restart, ports }] of Object.entries(services)) {
  assert.equal(restart, "unless-stopped", `${name} must come back after a reboot`);
  for (const port of ports) assert.equal(port.host_ip, "127.0.0.1", `${name} has no login`);
}
assert.ok(services.kafka.environment.KAFKA_OFFSETS_RETENTION_MINUTES >= 10 * 365 * 24 * 60);
console.log(`ok: ${Object.keys(services).length} services restart, and stay on loopback`);
