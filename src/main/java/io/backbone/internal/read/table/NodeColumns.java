package io.backbone.internal.read.table;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.draft.Amendments;
import io.backbone.internal.read.draft.Field;
import io.backbone.internal.read.draft.FieldValues;
import io.backbone.internal.read.text.Cells;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which {@link Field} each column of a table of nodes holds. */
final class NodeColumns {

  private static final Pattern ID =
      Pattern.compile(
          "(node|mote|sensor|device|station|site|vertex|router|host)(id|no|nr|number)?|mac|address|ieee(addr)?|eui(64)?");
  private static final Pattern AXIS =
      Pattern.compile(
          "(?:pos|position|coord|loc|location)?([xyz])(?:pos|position|coord|coordinate|loc|location|m|km)?");

  private static final Pattern DEGREES =
      Pattern.compile(
          "(?:gps|geo|pos|position|location|node|site)?(latitude|longitude|lat|lon|lng)(?:deg|dd|wgs84)?");

  private final List<String> headers;
  private final Field.@Nullable Name[] names;
  private final boolean numbered;
  private final FieldValues values = new FieldValues();

  /** {@code chosen} names columns as {@code x=Header}. */
  NodeColumns(List<String> headers, List<String> chosen, Amendments amendments) {
    this.headers = headers;
    this.names = new Field.Name[headers.size()];
    for (int i = 0; i < names.length; i++) {
      names[i] = amendments.ignores(headers.get(i)) ? null : name(headers.get(i));
    }
    for (String choice : chosen) {
      String[] parts = choice.split("=", 2);
      int column =
          headers.stream().map(Field::fold).toList().indexOf(Field.fold(parts[parts.length - 1]));
      Field.Name name = name(parts[0]);
      if (column < 0 || name == null) {
        throw InputException.impossible(
            "--columns has " + quote(choice) + ", which names no field of a node or no header");
      }
      for (int i = 0; i < names.length; i++) {
        names[i] =
            i == column ? name.field().ownName() : field(i) == name.field() ? null : names[i];
      }
    }
    if (!has(Field.ID) && !has(Field.NAME) && names[0] == null && !headers.get(0).equals("-")) {
      names[0] = Field.ID.ownName();
    }
    numbered = !has(Field.ID) && !has(Field.NAME);
  }

  private static Field.@Nullable Name name(String header) {
    Field.Name name = Field.named(Columns.withoutUnit(header));
    if (name != null) {
      return name.field().isColumnOfNodes() ? name : null;
    }
    String bare = Columns.bare(Columns.withoutUnit(header));
    Matcher axis = AXIS.matcher(bare);
    if (ID.matcher(bare).matches()) {
      // Below "id" in rank, and the longer the header the surer.
      return new Field.Name(Field.ID, 50 - bare.length());
    } else if (axis.matches() || axis.usePattern(DEGREES).matches()) {
      return Field.named(axis.group(1));
    }
    return bare.equals("easting")
        ? Field.X.ownName()
        : bare.equals("northing") ? Field.Y.ownName() : null;
  }

  static boolean isId(String header) {
    Field.Name name = name(header);
    return name != null && (name.field() == Field.ID || name.field() == Field.NAME);
  }

  /** Whether the user's {@code --columns} are those of positions. */
  static boolean namesPosition(List<String> chosen) {
    return chosen.stream()
        .map(choice -> name(choice.split("=", 2)[0]))
        .filter(Objects::nonNull)
        .anyMatch(name -> name.field() == Field.X || name.field() == Field.LATITUDE);
  }

  /** How many of a row's cells are headers of a table of nodes. */
  static long known(List<String> row) {
    return row.stream().filter(header -> name(header) != null).count();
  }

  private @Nullable Field field(int column) {
    Field.Name name = names[column];
    return name == null ? null : name.field();
  }

  boolean has(Field field) {
    return indexOf(field) >= 0;
  }

  int indexOf(Field field) {
    return IntStream.range(0, names.length).filter(i -> field(i) == field).findFirst().orElse(-1);
  }

  boolean hasPosition() {
    return (has(Field.X) && has(Field.Y)) || (has(Field.LATITUDE) && has(Field.LONGITUDE));
  }

  int width() {
    return names.length;
  }

  /** A row's fields, good until the next call. With no column for it, its ID is its number. */
  FieldValues read(List<String> row, long number) {
    values.clear();
    for (int i = 0; i < Math.min(row.size(), names.length); i++) {
      Field.Name name = names[i];
      if (name != null && !row.get(i).isEmpty()) {
        values.put(name, row.get(i));
      }
    }
    if (numbered) {
      values.put(Field.ID.ownName(), Long.toString(number));
    }
    return values;
  }

  static String id(FieldValues node) {
    String id = node.text(node.has(Field.ID) ? Field.ID : Field.NAME);
    if (id == null) {
      throw InputException.impossible("the row names no node");
    }
    return id;
  }

  /** The headers of the columns that are not read, quoted; empty if there are none. */
  String ignored() {
    return IntStream.range(0, names.length)
        .filter(i -> names[i] == null && !Cells.isMissing(headers.get(i)))
        .mapToObj(i -> quote(headers.get(i)))
        .collect(Collectors.joining(", "));
  }
}
