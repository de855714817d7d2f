/** Tells each device its own role over MQTT, and hands roles over without a gap in the cover. */
package io.backbone.internal.delivery.device;
