/** The rules about paths through members: connection, gateways, and one failure. */
package io.backbone.internal.solver.rules.path;
