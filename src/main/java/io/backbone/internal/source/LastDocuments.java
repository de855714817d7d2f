package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.message.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * The last good document of a URL, or of each MQTT topic, since the start. It is on disk, to be
 * read again when {@code --nodes} is edited, since the next one may be hours away.
 */
final class LastDocuments {
  private final Intake intake;
  private final Path folder;

  /** Oldest first, since several may give one network. */
  private final Set<String> names = new LinkedHashSet<>();

  LastDocuments(Intake intake) {
    this.intake = intake;
    this.folder = intake.statePath("documents");
  }

  void keep(String name, InputStream document) {
    forget(name);
    try (document) {
      Files.createDirectories(folder);
      Files.copy(document, file(name), StandardCopyOption.REPLACE_EXISTING);
      names.add(name);
    } catch (IOException e) {
      intake
          .health()
          .note(
              "an edit to --nodes will wait for the next document, since --source-state cannot be"
                  + " used: "
                  + Failures.describe(e));
    }
  }

  void forget(String name) {
    names.remove(name);
  }

  void publishAgain(BiFunction<String, InputStream, Contents> reader)
      throws IOException, InterruptedException {
    Set<String> networks = new LinkedHashSet<>();
    String[] oldestFirst = names.toArray(String[]::new);
    for (int i = oldestFirst.length - 1; i >= 0; i--) {
      Path file = file(oldestFirst[i]);
      if (Files.exists(file)) {
        Contents contents = reader.apply(oldestFirst[i], Files.newInputStream(file));
        contents.snapshots().removeIf(snapshot -> networks.contains(snapshot.networkId()));
        contents.snapshots().forEach(snapshot -> networks.add(snapshot.networkId()));
        intake.publish(contents, Intake.Occasion.AGAIN).forEach(intake.health()::warn);
      }
    }
  }

  private Path file(String name) {
    return folder.resolve(Digest.of(name));
  }
}
