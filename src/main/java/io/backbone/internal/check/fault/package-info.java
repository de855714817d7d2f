/** What a check finds, and how it names it. */
package io.backbone.internal.check.fault;
