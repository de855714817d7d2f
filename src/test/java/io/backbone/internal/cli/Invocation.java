package io.backbone.internal.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** One command, run to its end within the test's process. */
public record Invocation(int status, String out, String err) {
  static Invocation of(Map<String, String> environment, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(args, environment, new PrintWriter(out), new PrintWriter(err));
    return new Invocation(status, out.toString(), err.toString());
  }

  public static Invocation of(String... args) {
    return of(Map.of(), args);
  }

  List<ObjectNode> jsonLines() throws IOException {
    return new ObjectMapper().readerFor(ObjectNode.class).<ObjectNode>readValues(out).readAll();
  }
}
