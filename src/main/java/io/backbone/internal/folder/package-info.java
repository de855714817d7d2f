/** Folders on disk: kept to one user at a time, and holding a sorted store. */
package io.backbone.internal.folder;
