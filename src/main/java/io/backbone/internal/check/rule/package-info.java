/** A verifier for each rule: whether a set keeps it, and what it lets a proof take for granted. */
package io.backbone.internal.check.rule;
