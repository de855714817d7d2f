package io.backbone.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;

/** The frame of an HTML file that holds its styles and scripts, and may load nothing. */
public final class StandalonePage {
  /** The folder of the library that draws charts, among the resources. */
  public static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final String OPENING =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; img-src data:; script-src '%s' blob:; style-src '%s'">
      <link rel="icon" href="data:,">
      <title>%s - Backbone</title>
      <style>%s</style>
      </head>
      <body>
      """;

  /** A module needs an address to be imported by, and only a running script can make a blob's. */
  private static final String LOADER =
      """
      const urls = {};
      for (const [name, text] of Object.entries(%s)) {
        const linked = text.replace(/"[.][/]([^"]+)"/g, (all, to) => urls[to] ? `"${urls[to]}"` : all);
        urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
      }
      import(urls["%s"]);
      """;

  private final String style;
  private final String script;

  /** Both lists name class path resources, in the order to load them. */
  public StandalonePage(List<String> styles, List<String> scripts) {
    this(styles, join(scripts).replace("</script", "<\\/script"));
  }

  private StandalonePage(List<String> styles, String script) {
    this.style = join(styles);
    this.script = script;
  }

  /** A page that runs one of the {@link ScriptModules}. */
  static StandalonePage ofModule(List<String> styles, String entry) {
    String modules = JsonMapper.builder().build().valueToTree(ScriptModules.of(entry)).toString();
    return new StandalonePage(styles, LOADER.formatted(modules.replace("<", "\\u003c"), entry));
  }

  /** Users' text, made safe in an element or a quoted attribute. */
  public static String escape(String text) {
    return GraphMlWriter.escape(text);
  }

  /** Writes all that comes before the body's content. */
  public void open(String title, Writer out) throws IOException {
    out.write(OPENING.formatted(hash(script), hash(style), escape(title), style));
  }

  public void close(Writer out) throws IOException {
    out.write("<script>" + script + "</script>\n</body>\n</html>\n");
  }

  /** The text of class path resources, one after another. */
  public static String join(List<String> resources) {
    StringBuilder text = new StringBuilder();
    for (String resource : resources) {
      try (InputStream in = StandalonePage.class.getResourceAsStream("/" + resource)) {
        if (in == null) {
          throw new IllegalStateException("the jar lacks " + resource);
        }
        text.append(new String(in.readAllBytes(), UTF_8)).append('\n');
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    // A browser hashes the text after making its line ends \n.
    return text.toString().replace("\r\n", "\n");
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "sha256-" + Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
