package io.backbone.internal.read.draft;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.read.text.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fields of one node or link, whatever format they came in. Reused from one to the next. */
public final class FieldValues {
  /** Stands for a list or an object where a plain value belongs. */
  public static final String STRUCTURE = "{...}";

  private static final int FIELDS = Field.count();

  private static final Set<String> DOWN =
      Set.of("down", "offline", "inactive", "dead", "failed", "disconnected", "disabled");
  private static final Set<String> YES = Set.of("true", "yes", "1");
  private static final Set<String> NO = Set.of("false", "no", "0");

  /** A String, a Double, or a Long for an ID that was written as a whole number. */
  private final @Nullable Object[] values = new Object[FIELDS];

  private final Field.@Nullable Name[] names = new Field.Name[FIELDS];

  /** A bit for each slot, so that clearing is one store. */
  private long present;

  private final List<String> otherKeys = new ArrayList<>();
  private List<String> aliases = List.of();

  public void clear() {
    present = 0;
    otherKeys.clear();
    aliases = List.of();
  }

  /** A node's other addresses. */
  public void aliases(List<String> addresses) {
    aliases = addresses;
  }

  List<String> aliases() {
    return aliases;
  }

  /** A value beside a node's ID that links might name it by, such as a second kind of ID. */
  public void otherKey(String value) {
    otherKeys.add(value);
  }

  public List<String> otherKeys() {
    return otherKeys;
  }

  public void put(Field.Name name, Object value) {
    Field field = name.field();
    int slot = field.slot;
    Field.Name earlier = has(field) ? names[slot] : null;
    if (earlier != null && field == Field.ID) {
      otherKey(String.valueOf(name.rank() < earlier.rank() ? values[slot] : value));
    }
    if (earlier == null || name.rank() < earlier.rank()) {
      present |= 1L << slot;
      names[slot] = name;
      values[slot] = value;
    } else if (name.rank() == earlier.rank() && !name.isNested() && !value.equals(values[slot])) {
      throw InputException.malformed(
          "%s is given twice, as %s and %s"
              .formatted(
                  field.label(), quote(String.valueOf(values[slot])), quote(value.toString())));
    }
  }

  /** Forgets the fields that the user wants ignored. */
  public void ignore(Set<Field> fields) {
    if (!fields.isEmpty()) {
      fields.forEach(field -> present &= ~(1L << field.slot));
    }
  }

  /** Whether a flag is there and says yes. */
  boolean isSet(Field flag) {
    return has(flag) && (YES.contains(word(flag)) || Objects.equals(number(flag), 1.0));
  }

  /** The value in lower case, or nothing. */
  public String word(Field field) {
    Object value = value(field);
    return value == null ? "" : Cells.trim(value.toString()).toLowerCase(Locale.ROOT);
  }

  /** Puts a measure under the field's own name, unless it is NaN. */
  public void putKnown(Field field, double measure) {
    if (!Double.isNaN(measure)) {
      put(field.ownName(), measure);
    }
  }

  public boolean has(Field field) {
    return (present & (1L << field.slot)) != 0;
  }

  /** A set of fields, for {@link #hasOnly}. */
  static long maskOf(Field... fields) {
    long mask = 0;
    for (Field field : fields) {
      mask |= 1L << field.slot;
    }
    return mask;
  }

  boolean hasOnly(long mask) {
    return (present & ~mask) == 0;
  }

  /** Whether the value came from a free-form block, where its name may mean something else. */
  public boolean isNested(Field field) {
    Field.Name name = has(field) ? names[field.slot] : null;
    return name != null && name.isNested();
  }

  /** Whether the value came under the field's first name. */
  public boolean isOwnName(Field field) {
    Field.Name name = has(field) ? names[field.slot] : null;
    return name != null && name.isFirst();
  }

  @Nullable Object value(Field field) {
    return has(field) ? values[field.slot] : null;
  }

  /** The value as text, or null when it is absent or empty. */
  public @Nullable String text(Field field) {
    Object value = value(field);
    String text = value == null ? "" : value.toString();
    return text.isEmpty() ? null : text;
  }

  /** Whether there is a value, and not a mark for a missing one such as {@code N/A}. */
  public boolean isGiven(Field field) {
    Object value = value(field);
    return value != null && !(value instanceof String text && Cells.isMissing(Cells.trim(text)));
  }

  /** The value as a number, or null when it is absent or no number. */
  public @Nullable Double number(Field field) {
    Object value = value(field);
    if (value instanceof String text) {
      return Cells.number(Cells.trim(text));
    }
    return value instanceof Double number ? number : null;
  }

  /** Whether it is said to be down or offline. */
  public boolean isDown() {
    // A status of 0 or false could mean either, so only words count there.
    return isGiven(Field.ONLINE)
        ? NO.contains(word(Field.ONLINE))
        : DOWN.contains(word(Field.STATUS));
  }
}
