package io.backbone.internal.cli;

import picocli.CommandLine.Mixin;

/** All options of a {@link Service}. */
final class ServiceOptions {
  @Mixin ClusterOptions cluster;
  @Mixin EmbeddedOptions embedded;
  @Mixin MonitorOptions monitor;
  @Mixin ProcessorOptions processor;
}
