/** Delivers each network's roles to webhooks, MQTT brokers and commands. */
package io.backbone.internal.delivery;
