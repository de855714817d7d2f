package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.EndpointException;

/** Somewhere that takes results. It may be given several networks' deliveries at once. */
interface Target extends AutoCloseable {
  /** Returns only once the target has taken it. An interrupt breaks it off. */
  void deliver(Delivery delivery) throws EndpointException, InterruptedException;

  /** Whether it holds the roles for others, and may have lost them whenever it was out of sight. */
  default boolean forgets() {
    return false;
  }

  /** Says that the network is no longer this process's to deliver. */
  default void release(String networkId) {}

  default boolean isConnected() {
    return true;
  }

  default void connect() throws EndpointException, InterruptedException {}

  @Override
  default void close() {}
}
