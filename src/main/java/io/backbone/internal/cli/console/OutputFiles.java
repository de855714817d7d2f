package io.backbone.internal.cli.console;

import io.backbone.internal.message.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** Refuses a file that a command is to write at its end, before any time is spent. */
public final class OutputFiles {
  private OutputFiles() {}

  public static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file) || folder == null || !Files.isDirectory(folder)) {
      throw InputException.impossible(
          "cannot write " + file + "; name a file in a folder that exists");
    } else if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw InputException.impossible("cannot write " + file + ": permission denied");
    }
  }

  /** Each must be a file of its own, and none of the inputs. */
  public static void requireApart(Collection<Path> files, Collection<String> inputs)
      throws IOException {
    Set<Path> taken = new HashSet<>();
    for (Path file : files) {
      requireWritable(file);
      if (!taken.add(file.toAbsolutePath().normalize())) {
        throw InputException.impossible(file + ": two outputs cannot share one file");
      }
      for (String name : inputs) {
        File input = new File(name);
        if (input.isFile() && Files.exists(file) && Files.isSameFile(input.toPath(), file)) {
          throw InputException.impossible(file + ": this is an input, and is not overwritten");
        }
      }
    }
  }
}
