package io.backbone.internal.read.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/**
 * One JSON document in UTF-8, and where it came from.
 *
 * @param place the file's name and a colon, or "line " for a record: a line number follows it
 */
public record JsonText(byte[] bytes, int length, String place, long firstLine) {
  private static final int LONGEST_TEXT = 4096;

  /** By the limits that matter. To hash a record would slow the start. */
  private static final Map<List<Integer>, JsonFactory> FACTORIES = new ConcurrentHashMap<>();

  /** The parts of Jackson's messages that speak to a programmer. */
  private static final Pattern JARGON =
      Pattern.compile(
          " \\((start marker|for [\\w ]+ starting|not recognized as one since).*|: enable `.*"
              + "|, from `[^`]*`| \\(consider enabling .*",
          Pattern.DOTALL);

  /** A parser from this offset on. It allows NaN, which Python writes, so faults can name it. */
  public JsonParser parser(int offset, Limits limits) throws IOException {
    return factory(limits).createParser(bytes, offset, length - offset);
  }

  static JsonParser parser(InputStream in) throws IOException {
    return factory(Limits.LOCAL).createParser(in);
  }

  /** The elements of the list that this is. */
  List<JsonText> elements() {
    return parse(
        0,
        Limits.LOCAL,
        parser -> {
          List<JsonText> elements = new ArrayList<>();
          for (parser.nextToken(); parser.nextToken() != JsonToken.END_ARRAY; ) {
            JsonLocation from = parser.currentTokenLocation();
            parser.skipChildren().finishToken();
            int to = (int) parser.currentLocation().getByteOffset();
            byte[] own = Arrays.copyOfRange(bytes, (int) from.getByteOffset(), to);
            elements.add(new JsonText(own, own.length, place, firstLine + from.getLineNr() - 1));
          }
          return elements;
        });
  }

  private static JsonFactory factory(Limits limits) {
    int longest = Math.max(LONGEST_TEXT, limits.maxIdLength());
    return FACTORIES.computeIfAbsent(
        List.of(limits.maxDepth(), longest),
        unused ->
            new JsonFactoryBuilder()
                .disable(JsonFactory.Feature.CHARSET_DETECTION)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .streamReadConstraints(
                    StreamReadConstraints.builder()
                        .maxNestingDepth(limits.maxDepth())
                        .maxStringLength(longest)
                        .maxNameLength(longest)
                        .build())
                .build());
  }

  /** One pass of a parser over the text. */
  interface Pass<T> {
    T over(JsonParser parser) throws IOException;
  }

  /** Runs a pass from this offset on, and puts the parser's place in front of any fault. */
  <T> T parse(int offset, Limits limits, Pass<T> pass) {
    return parse(offset, limits, pass, () -> -1);
  }

  /** The same, for a pass that may know a better place, or else gives -1. */
  <T> T parse(int offset, Limits limits, Pass<T> pass, LongSupplier place) {
    try (JsonParser parser = parser(offset, limits)) {
      try {
        return pass.over(parser);
      } catch (InputException e) {
        long token = offset + Math.max(0, parser.currentTokenLocation().getByteOffset());
        throw locate(e, place.getAsLong() >= 0 ? place.getAsLong() : token);
      } catch (IOException e) {
        throw locate(explain(e), offset + parser.currentLocation().getByteOffset());
      }
    } catch (IOException e) {
      throw locate(explain(e), offset);
    }
  }

  /** The first byte from this offset on that is not blank, or the length. */
  int skipBlanks(int offset) {
    int i = offset;
    while (i < length
        && (bytes[i] == ' ' || bytes[i] == '\n' || bytes[i] == '\r' || bytes[i] == '\t')) {
      i++;
    }
    return i;
  }

  boolean hasAt(int offset, char c) {
    return offset < length && bytes[offset] == c;
  }

  void requireEndAt(int offset) {
    if (skipBlanks(offset) < length) {
      throw locate(
          InputException.malformed("more bytes follow the JSON object"), skipBlanks(offset));
    }
  }

  /** The fault, with the line and column of this byte in front. */
  public InputException locate(InputException fault, long offset) {
    long line = firstLine;
    int column = 1;
    for (int i = 0; i < Math.min(offset, length); i++) {
      if (bytes[i] == '\n') {
        line++;
        column = 1;
      } else if ((bytes[i] & 0xC0) != 0x80) {
        column++;
      }
    }
    return fault.at(place + line + (place.endsWith(":") ? ":" : ", column ") + column);
  }

  /** What the parser's complaint means to the author of the JSON. */
  public static InputException explain(IOException e) {
    if (e instanceof JsonEOFException
        || String.valueOf(e.getMessage()).startsWith("Unexpected end-of-input")) {
      return InputException.malformed("the JSON ends before it is complete");
    }
    String said =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
    String cause = UserText.escape(JARGON.matcher(String.valueOf(said)).replaceAll(""));
    if (e instanceof StreamConstraintsException) {
      String setting =
          cause.contains("nesting")
              ? " (max-depth)"
              : cause.startsWith("String") || cause.startsWith("Name") ? " (max-id-length)" : "";
      return InputException.overLimit(cause + setting);
    }
    return InputException.malformed("broken JSON: " + cause);
  }
}
