/**
 * The solver as a library: build a {@link io.backbone.Network}, hand it to {@link
 * io.backbone.Backbone}, and read the {@link io.backbone.Result}. No Kafka class is loaded.
 *
 * <p>Everything here but the builder is immutable and safe to share between threads. Later releases
 * may add methods and enum constants, and remove none. A value that makes no sense is an {@code
 * IllegalArgumentException} that names the node or the option.
 */
package io.backbone;
