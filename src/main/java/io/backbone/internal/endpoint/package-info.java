/** What sources and targets share: addresses, credentials, clients, retries and health. */
package io.backbone.internal.endpoint;
