package io.backbone.internal.read.markup;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.draft.NetworkDraft;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Sample;
import io.backbone.internal.read.text.Source;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML as a stream, with DTDs and entities off. Nested graphs are flattened. */
public final class GraphMlReader {
  /** A declared attribute: the elements it is for, the field it is, and its default. */
  private record Key(String domain, Field.@Nullable Name name, @Nullable String fallback) {}

  private static final Pattern DECLARATIONS = Pattern.compile("<!DOCTYPE[^<>\\[]*+\\[");

  private static final Map<String, String> FOREIGN =
      Map.of(
          "gexf", "GEXF, which is not read; export GraphML or CSV",
          "html", "a web page; give the address or file of the data behind it",
          "svg", "an SVG picture; give the DOT or other file that it was drawn from",
          "workbook", "a workbook; save the sheet as CSV",
          "kml", "KML, which is not read; export the positions as CSV and give --range");

  private static final String LOCATOR =
      "a <locator> says that the graph is in another file; give that file";

  private final Reading reading;
  private final XMLStreamReader xml;
  private final Map<String, Key> keys = new HashMap<>();
  private final Map<String, Key> defaults = new LinkedHashMap<>();
  private int graphs;

  private GraphMlReader(Reading reading, XMLStreamReader xml) {
    this.reading = reading;
    this.xml = xml;
  }

  public static void read(Reading reading) throws IOException {
    Source source = reading.source();
    source.skipBlanks();
    if (DECLARATIONS.matcher(Sample.of(source).text()).find()) {
      throw source.at(
          source.line() + 1,
          InputException.malformed("the DOCTYPE makes declarations, but XML entities are off"));
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    try {
      new GraphMlReader(reading, factory.createXMLStreamReader(source)).readDocument();
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException unreadable) {
        throw unreadable;
      }
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
      long line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      throw source.at(
          source.line() + line, InputException.malformed("broken XML: " + UserText.escape(cause)));
    } catch (MissingResourceException e) {
      // The JDK lacks the text of its own complaint about a bad character in a DTD.
      throw source.at(1, InputException.malformed("broken XML: the DOCTYPE is not valid"));
    }
  }

  private void readDocument() throws XMLStreamException {
    if (!nextChild() || !xml.getLocalName().equals("graphml")) {
      String root = xml.isStartElement() ? xml.getLocalName().toLowerCase(Locale.ROOT) : "";
      throw fault(
          FOREIGN.containsKey(root)
              ? "this XML is not GraphML but " + FOREIGN.get(root)
              : "this XML is not GraphML: its root is not <graphml>");
    }
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "key" -> readKey();
        case "graph" -> readTopGraph();
        default -> content(null);
      }
    }
    while (xml.hasNext()) {
      xml.next();
    }
  }

  private void readKey() throws XMLStreamException {
    String id = attribute("id", "");
    String domain = attribute("for", "all");
    Field.Name name = Field.named(attribute("attr.name", id));
    String fallback = null;
    while (nextChild()) {
      boolean isDefault = xml.getLocalName().equals("default");
      String text = content(null);
      fallback = isDefault ? text : fallback;
    }
    Key key = new Key(domain, name == null || name.field().isId() ? null : name, fallback);
    keys.put(id, key);
    if (fallback != null) {
      defaults.put(id, key);
    }
  }

  private void readTopGraph() throws XMLStreamException {
    long line = line();
    NetworkDraft draft = new NetworkDraft(reading.options(), reading.notes());
    FieldValues graph = new FieldValues();
    readGraph(draft, graph, 0);
    reading
        .source()
        .at(line, () -> reading.found(MarkupGraph.snapshot(draft, graph, ++graphs, reading)));
  }

  private void readGraph(NetworkDraft draft, FieldValues graph, int depth)
      throws XMLStreamException {
    if (depth > reading.options().limits().maxDepth()) {
      throw fault("graphs are nested too deeply");
    }
    draft.declareDirected(attribute("edgedefault", "").equals("directed"));
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "node", "edge" -> readElement(draft, depth);
        case "data" -> readData(graph);
        case "locator" -> throw fault(LOCATOR);
        case "hyperedge" -> {
          reading.notes().count("hyperedges left out");
          content(null);
        }
        default -> content(null);
      }
    }
  }

  private void readElement(NetworkDraft draft, int depth) throws XMLStreamException {
    long line = line();
    String kind = xml.getLocalName();
    boolean box = !attribute("yfiles.foldertype", "").isEmpty();
    boolean mutual = attribute("directed", "").equals("false");
    String id = attribute("id", "");
    FieldValues facts = new FieldValues();
    facts.put(Field.ID.ownName(), attribute("id", ""));
    facts.put(Field.SOURCE.ownName(), attribute("source", ""));
    facts.put(Field.TARGET.ownName(), attribute("target", ""));
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "data" -> readData(facts);
        case "graph" -> {
          reading.notes().count("nested graphs flattened");
          if (kind.equals("node")) {
            reading.source().at(line, () -> draft.container(id));
          }
          readGraph(draft, new FieldValues(), depth + 1);
        }
        case "locator" -> throw fault(LOCATOR);
        default -> content(null);
      }
    }
    for (Key key : defaults.values()) {
      boolean applies = key.domain().equals(kind) || key.domain().equals("all");
      if (applies
          && key.name() != null
          && key.fallback() != null
          && !facts.has(key.name().field())) {
        facts.put(key.name(), key.fallback());
      }
    }
    reading
        .source()
        .at(
            line,
            kind.equals("edge")
                ? () -> draft.link(facts, mutual)
                : box ? () -> draft.group(id) : () -> draft.node(facts));
  }

  private void readData(FieldValues facts) throws XMLStreamException {
    String id = attribute("key", "");
    Key key = keys.get(id);
    Field.Name name = key == null ? Field.named(id) : key.name();
    String text = content(facts);
    if (name != null && !name.field().isId()) {
      reading.source().at(line(), () -> facts.put(name, text));
    }
  }

  /** Reads to the element's end and returns its text. yEd's label and place go into the facts. */
  private String content(@Nullable FieldValues facts) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    int labelFrom = 0;
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == CHARACTERS || event == CDATA) {
        text.append(xml.getText());
      } else if (event == START_ELEMENT) {
        depth++;
        labelFrom = xml.getLocalName().equals("NodeLabel") ? text.length() : labelFrom;
        if (facts != null && xml.getLocalName().equals("Geometry")) {
          facts.put(Field.X.ownName().nested(), attribute("x", ""));
          facts.put(Field.Y.ownName().nested(), attribute("y", ""));
        }
      } else if (event == END_ELEMENT) {
        depth--;
        if (facts != null && xml.getLocalName().equals("NodeLabel")) {
          facts.put(Field.NAME.ownName().nested(), Cells.trim(text.substring(labelFrom)));
        }
      }
    }
    return Cells.trim(text.toString());
  }

  /** Moves to the next child of the current element, or to that element's end. */
  private boolean nextChild() throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == START_ELEMENT || event == END_ELEMENT) {
        return event == START_ELEMENT;
      }
    }
    return false;
  }

  private String attribute(String name, String otherwise) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), otherwise);
  }

  /** The source has counted the blank lines before the XML, and the parser those since. */
  private long line() {
    return reading.source().line() + xml.getLocation().getLineNumber();
  }

  private InputException fault(String message) {
    return reading.source().at(line(), InputException.malformed(message));
  }
}
