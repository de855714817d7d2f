package io.backbone.internal.replay.compare;

import static io.backbone.internal.message.UserText.quote;

import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Spelling;
import io.backbone.internal.problem.Combinations;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads {@code --compare}, whose every combination of values is a {@link Trial}. */
public final class Trials {
  /** As many lines as a chart can keep apart. */
  public static final int MOST = 8;

  private static final String OFF = "off";

  private Trials() {}

  /**
   * The trials for texts such as {@code slack=0,0.1}; with none, the one trial of the base.
   *
   * @param leftOut told of each combination that cannot be solved, while others can
   * @throws InputException if a name or a value makes no sense, or every combination
   */
  public static List<Trial> of(
      Settings base,
      List<String> texts,
      List<Option<?>> given,
      boolean overridesOptions,
      Consumer<String> leftOut) {
    List<Option<?>> compared = new ArrayList<>();
    List<Settings> all = List.of(base);
    for (String text : texts) {
      String[] parts = text.split("=", 2);
      Option<?> option = named(parts[0].strip());
      if (compared.contains(option)) {
        throw refusal(option.name() + " is named twice; give its values in one list");
      }
      compared.add(option);
      List<String> values = values(option, parts.length == 2 ? parts[1] : "");
      if ((long) all.size() * values.size() > MOST) {
        throw refusal("at most " + MOST + " values, or combinations of values, fit in one run");
      }
      all =
          all.stream()
              .flatMap(settings -> values.stream().map(value -> with(settings, option, value)))
              .toList();
      if (all.stream().distinct().count() < all.size()) {
        throw refusal(option.name() + " has a value twice");
      }
    }
    List<Option<?>> others = given.stream().filter(option -> !compared.contains(option)).toList();
    List<Trial> trials = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    for (Settings settings : all) {
      try {
        trials.add(
            new Trial(
                Combinations.checked(settings), List.copyOf(compared), others, overridesOptions));
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    if (trials.isEmpty()) {
      throw refusals.get(0);
    }
    refusals.stream()
        .map(e -> "left out of the comparison: " + e.getMessage())
        .distinct()
        .forEach(leftOut);
    return trials;
  }

  private static Option<?> named(String name) {
    String bare = name.replaceFirst("^--", "");
    Optional<Option<?>> option = Option.named(bare);
    if (option.isPresent()) {
      return option.get();
    }
    List<String> names = Option.all().stream().map(Option::name).toList();
    throw refusal(
        quote(name)
            + " is no solver option"
            + Spelling.closest(bare, names)
                .map(meant -> "; did you mean " + meant + "?")
                .orElse("; give one of " + String.join(", ", names) + ", as in slack=0,0.1"));
  }

  private static List<String> values(Option<?> option, String list) {
    if (!list.isBlank()) {
      return List.of(list.strip().toLowerCase(Locale.ROOT).split("\\s*,\\s*", -1));
    }
    if (option.type() == Boolean.class) {
      return List.of("false", "true");
    }
    throw refusal("give the values after the name, as in " + option.name() + "=A,B");
  }

  private static Settings with(Settings settings, Option<?> option, String text) {
    if (text.equals(OFF) && option.isLimit()) {
      return settings.withDefault(option);
    }
    Object value = parse(option, text);
    return settings.with(each -> each.equals(option) ? value : null);
  }

  private static Object parse(Option<?> option, String text) {
    Class<?> type = option.type();
    if (type.isEnum()) {
      return text;
    }
    if (type == Boolean.class) {
      return switch (text) {
        case "true", "on" -> true;
        case "false", OFF -> false;
        default -> throw refusal(option.name() + " is true or false, not " + quote(text));
      };
    }
    try {
      if (type == Double.class) {
        return new BigDecimal(text).doubleValue();
      }
      return type == Long.class ? (Object) Long.valueOf(text) : (Object) Integer.valueOf(text);
    } catch (NumberFormatException e) {
      String kind = type == Double.class ? "numbers" : "whole numbers";
      throw refusal(option.name() + " takes " + kind + ", not " + quote(text));
    }
  }

  private static InputException refusal(String why) {
    return InputException.impossible("--compare: " + why);
  }
}
