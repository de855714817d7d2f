package io.backbone.internal.export;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The ES modules that one of the page's scripts needs, found by their imports. They are put side by
 * side under flat names, so that a browser needs no import map, and the build no bundler.
 */
public final class ScriptModules {
  private static final String WEB = "web/";
  private static final String WEBJARS = "META-INF/resources/webjars/";
  private static final String LIT = WEBJARS + "lit-html/3.3.1/";

  /** The folder of the library that draws maps, among the resources. */
  public static final String LEAFLET = WEBJARS + "leaflet/1.9.4/dist/";

  /** The one file of d3 exports nothing, and sets a global. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "d3", WEBJARS + "d3/7.9.0/dist/d3.min.js",
          "leaflet", LEAFLET + "leaflet-src.esm.js",
          "lit-html", LIT + "lit-html.js",
          "uplot", StandalonePage.UPLOT + "uPlot.esm.js");

  private static final Pattern IMPORT =
      Pattern.compile("(?m)((?<=^|;)import\\b[^;\"(]*|await import\\()\"([^\"]+)\"");

  private ScriptModules() {}

  /** By name, the text of each module, after all that it imports. The entry is the last. */
  public static Map<String, String> of(String entry) {
    Map<String, String> modules = new LinkedHashMap<>();
    add(WEB + entry, modules);
    return modules;
  }

  private static String add(String resource, Map<String, String> modules) {
    String name = resource.replace(WEBJARS, "").replaceFirst("^" + WEB, "").replace('/', '.');
    if (!modules.containsKey(name)) {
      String text =
          IMPORT
              .matcher(StandalonePage.join(List.of(resource)))
              .replaceAll(
                  found -> {
                    String imported = add(resolve(found.group(2), resource), modules);
                    return "$1" + Matcher.quoteReplacement("\"./" + imported + '"');
                  });
      modules.put(name, text);
    }
    return name;
  }

  private static String resolve(String specifier, String importer) {
    return specifier.startsWith(".")
        ? URI.create(importer).resolve(specifier).getPath()
        : LIBRARIES.getOrDefault(specifier, specifier.replaceFirst("^lit-html/", LIT));
  }
}
