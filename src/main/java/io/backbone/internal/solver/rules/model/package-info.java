/** What a rule is, and a network under a list of them: rows to meet, and members to keep linked. */
package io.backbone.internal.solver.rules.model;
