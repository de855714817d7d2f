/** Holds records from their fetch until they are decided: their order, threads and memory. */
package io.backbone.internal.processor.queue;
