/** What {@code set} stores for one network, and how that is changed and laid over a snapshot. */
package io.backbone.internal.stored;
