/** A network's snapshots, folded into how often each node had each neighbourhood. */
package io.backbone.internal.problem.history;
