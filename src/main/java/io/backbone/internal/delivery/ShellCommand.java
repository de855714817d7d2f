package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.EndpointException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs a command for each delivery, which exit status 0 acknowledges. Nothing of a result becomes
 * part of the command's text.
 */
final class ShellCommand implements Target {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final String command;
  private final Access access;

  ShellCommand(String command, Access access) {
    this.command = command;
    this.access = access;
  }

  @Override
  public void deliver(Delivery delivery) throws EndpointException, InterruptedException {
    try {
      // A pipe would block on a command that does not read, and be cut short by our own death.
      Path input = Files.createTempFile("backbone-delivery", ".json");
      try {
        run(delivery, Files.writeString(input, delivery.json() + "\n"));
      } finally {
        Files.deleteIfExists(input);
      }
    } catch (IOException e) {
      throw EndpointException.of(e);
    }
  }

  private void run(Delivery delivery, Path input) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(WINDOWS ? List.of("cmd", "/c", command) : List.of("sh", "-c", command))
            .inheritIO()
            .redirectInput(input.toFile());
    builder.environment().put("NETWORK_ID", delivery.idAsSegment());
    Process process = builder.start();
    try {
      if (!process.waitFor(access.timeout().toNanos(), TimeUnit.NANOSECONDS)) {
        throw access.timedOut();
      } else if (process.exitValue() != 0) {
        throw new EndpointException("it exits with status " + process.exitValue());
      }
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }
}
