/** Background threads. */
package io.backbone.internal.thread;
