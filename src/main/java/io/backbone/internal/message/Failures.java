package io.backbone.internal.message;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/**
 * Turns whatever ended a command into one sentence. It knows picocli by name only, so it needs no
 * library.
 */
public final class Failures {
  private static final int LONGEST_CHAIN = 20;

  private Failures() {}

  /** The failure's own message, and its root cause where that adds something. */
  public static String describe(Throwable failure) {
    Throwable first = chain(failure).get(0);
    Throwable root = rootCause(failure);
    if (root instanceof OutOfMemoryError) {
      return "out of memory; give Java more, for example with JAVA_OPTS=-Xmx8g";
    }
    String message = sentence(first);
    boolean complete =
        first.getClass().getName().startsWith("io.backbone.")
            || first.getClass().getName().startsWith("picocli.")
            || root.getMessage() == null
            || message.contains(root.getMessage());
    return complete ? message : message + ": " + sentence(root);
  }

  /** The failure itself, or what it wraps if it says nothing of its own. */
  public static Throwable unwrapped(Throwable failure) {
    return chain(failure).get(0);
  }

  public static Throwable rootCause(Throwable failure) {
    List<Throwable> chain = chain(failure);
    return chain.get(chain.size() - 1);
  }

  private static String sentence(Throwable failure) {
    String message = failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return message + ": a file of that name is in the way";
    }
    boolean bug =
        failure instanceof Error
            || failure instanceof NullPointerException
            || failure instanceof IndexOutOfBoundsException
            || failure instanceof ClassCastException;
    if (bug || message == null) {
      return "internal error (" + failure + "); --log-level debug shows where";
    }
    return message;
  }

  /** The failure, then its causes. */
  public static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable t = failure; t != null && causes.size() < LONGEST_CHAIN; t = t.getCause()) {
      causes.add(t);
    }
    return causes;
  }

  /** The failure and its causes, without wrappers that say nothing of their own. */
  private static List<Throwable> chain(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable link : causes(failure)) {
      Throwable cause = link.getCause();
      boolean wrapper =
          link.getClass().getName().equals("picocli.CommandLine$ExecutionException")
              || link instanceof ExecutionException
              || link instanceof CompletionException
              || (link instanceof UncheckedIOException
                  && String.valueOf(cause).equals(link.getMessage()));
      if (cause == null || !wrapper) {
        chain.add(link);
      }
    }
    return chain.isEmpty() ? List.of(failure) : chain;
  }
}
