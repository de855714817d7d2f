package io.backbone.internal.verify;

import io.backbone.internal.graph.Limits;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.json.JsonText;
import io.backbone.internal.result.SolveResult;
import java.nio.charset.StandardCharsets;

/** Reads a printed result back, for tests that go on with it. */
public final class ResultLines {
  private ResultLines() {}

  /** Reads a line back, without its extra fields. A fault is an {@code InputException}. */
  public static SolveResult read(String line) {
    byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
    JsonText text = new JsonText(bytes, bytes.length, "line ", 1);
    return ResultParser.parse(text, ReadOptions.within(Limits.LOCAL)).result();
  }
}
