package io.backbone.internal.read.neighbour;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Reading;
import io.backbone.internal.read.neighbour.NodeReport.Kind;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.read.text.Source;
import io.backbone.internal.read.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what OpenThread's command line prints for {@code meshdiag} and {@code networkdiagnostic
 * get}.
 */
public final class OpenThreadText {
  private static final String RLOC = "rloc16:(0x\\p{XDigit}{4})";
  private static final Pattern ROUTER =
      Pattern.compile("id:\\d+\\s+" + RLOC + "\\s+ext-addr:(\\p{XDigit}{16})\\b(.*)");
  private static final Pattern LINKS = Pattern.compile("([123])-links:\\s*\\{([\\d\\s]*)}");
  private static final Pattern CHILD =
      Pattern.compile(RLOC + "\\s+lq:(\\d),?\\s+mode:([-rdn]+)(.*)");
  private static final Pattern TABLE_ENTRY =
      Pattern.compile(RLOC + "\\s+ext-addr:(\\p{XDigit}{16})\\b.*");
  private static final Pattern DAMAGED = Pattern.compile("id:|\\d-links|rloc16:\\S*\\s+lq");
  private static final Pattern BORDER_ROUTER = Pattern.compile("- br\\b");
  private static final String ANSWER = "DIAG_GET.rsp";
  private static final Pattern TLV = Pattern.compile("(- )?(\\w[\\w ]*):\\s*'?([^']*)'?");

  private final Survey survey;
  private @Nullable NodeReport router;

  /** A diagnostic answer so far, in the shape that the REST API gives it. */
  private @Nullable ReportObject answer;

  private List<ReportObject> routes = new ArrayList<>();
  private List<ReportObject> children = new ArrayList<>();
  private ReportObject item = new ReportObject();

  private OpenThreadText(Survey survey) {
    this.survey = survey;
  }

  public static boolean startsReport(String line) {
    return line.startsWith(ANSWER) || (line.startsWith("id:") && ROUTER.matcher(line).matches());
  }

  public static void read(Reading reading) throws IOException {
    OpenThreadText reader = new OpenThreadText(new Survey(reading.options()));
    Source source = reading.source();
    source.forEachLine(line -> reader.readLine(Cells.trim(line)));
    source.at(
        source.line(),
        () -> {
          reader.endReport();
          reading.found(reader.survey.network(reading.options(), reading.notes()));
        });
  }

  private void readLine(String line) {
    Matcher found = ROUTER.matcher(line);
    if (found.matches()) {
      endReport();
      router =
          OpenThread.device(rloc(found), found.group(2), Kind.WHOLE)
              .gateway(BORDER_ROUTER.matcher(found.group(3)).find());
    } else if (line.startsWith(ANSWER)) {
      endReport();
      answer = new ReportObject();
      item = answer;
    } else if (found.usePattern(TABLE_ENTRY).matches()) {
      survey.add(OpenThread.device(rloc(found), found.group(2), Kind.PART));
    } else if (answer != null) {
      readTlv(line, answer);
    } else if (router != null && found.usePattern(LINKS).matches()) {
      for (Words ids = new Words(found.group(2)); ids.hasNext(); ) {
        OpenThread.route(
            router,
            (double) ids.whole("a router's ID"),
            ReportObject.parseNumber(found.group(1)),
            0);
      }
    } else if (router != null && found.usePattern(CHILD).matches()) {
      OpenThread.child(router, rloc(found), ReportObject.parseNumber(found.group(2)));
      survey.add(
          OpenThread.device(rloc(found), null, Kind.PART)
              .relays(found.group(3).contains("d"))
              .gateway(BORDER_ROUTER.matcher(found.group(4)).find()));
    } else if (DAMAGED.matcher(line).lookingAt()) {
      throw InputException.malformed("this line of meshdiag is damaged: " + quote(line));
    } else if (line.startsWith("Error ")) {
      throw InputException.malformed("the command did not finish: " + quote(line));
    }
  }

  private void readTlv(String line, ReportObject device) {
    Matcher tlv = TLV.matcher(line);
    if (!tlv.matches()) {
      return;
    }
    String key = ReportObject.fold(tlv.group(2).replace(" ", ""));
    if (key.equals("routeid") || key.equals("childid")) {
      item = new ReportObject();
      (key.equals("routeid") ? routes : children).add(item);
    } else if (key.equals("extaddress")
        || key.equals("rloc16")
        || (key.equals("mode") && !children.contains(item))) {
      item = device;
    }
    if (!tlv.group(3).isEmpty()) {
      item.put(key, tlv.group(3));
    }
  }

  private void endReport() {
    if (router != null) {
      survey.add(router);
    }
    if (answer != null) {
      ReportObject route = new ReportObject();
      route.put("routedata", routes);
      answer.put("route", route);
      answer.put("childtable", children);
      if (!OpenThread.read(answer, survey)) {
        throw InputException.malformed(
            "a diagnostic answer has no Rloc16; ask for the TLVs 0 1 2 5 16");
      }
    }
    router = null;
    answer = null;
    routes = new ArrayList<>();
    children = new ArrayList<>();
  }

  private static int rloc(Matcher found) {
    return Integer.decode(found.group(1));
  }
}
