/** Rows that are links, and logs of them cut into snapshots. */
package io.backbone.internal.read.log;
