/** A connection to an MQTT broker, by HiveMQ's client. */
package io.backbone.internal.endpoint.mqtt;
