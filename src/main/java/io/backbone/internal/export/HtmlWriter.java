package io.backbone.internal.export;

import java.io.IOException;
import java.io.Writer;
import java.util.List;

/**
 * Writes the live page's drawing as one HTML file, whose own policy forbids it to load anything.
 */
final class HtmlWriter {
  private static final String FRAME =
      """
      <noscript>The drawing needs JavaScript.</noscript>
      <div id="page"></div>
      """;

  private HtmlWriter() {}

  static void write(List<Export.Marked> networks, Writer out) throws IOException {
    StandalonePage page = StandalonePage.ofModule(DrawingJson.STYLES, "report.js");
    String title =
        networks.size() == 1 ? networks.get(0).result().networkId() : networks.size() + " networks";
    page.open(title, out);
    out.write(FRAME);
    for (Export.Marked marked : networks) {
      out.write("<script type=\"application/json\" class=\"report-network\">");
      out.write(DrawingJson.toJson(marked));
      out.write("</script>\n");
    }
    page.close(out);
  }
}
