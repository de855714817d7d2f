package io.backbone.internal.cli.config;

import io.backbone.internal.cli.option.CommonOptions;
import io.backbone.internal.cli.option.TypedOnly;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.Spelling;
import io.backbone.internal.message.UserText;
import java.lang.reflect.Member;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Completes a command line from the environment and then from the properties file. The values
 * become ordinary arguments, so they are converted and checked just as typed ones are.
 */
public final class SettingSources {
  private static final String PREFIX = "BACKBONE_";

  /** Kubernetes sets these for a Service whose name starts with "backbone". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_\\w+)?|PORT_\\d+_(TCP|UDP)(_\\w+)?)");

  private final List<String> arguments;
  private final List<Setting> fromEnvironment = new ArrayList<>();
  private final List<Setting> fromFile = new ArrayList<>();
  private final Map<String, String> originByOption = new HashMap<>();

  /** The arguments are those after the command's name. */
  public SettingSources(List<String> arguments, Map<String, String> environment) {
    this.arguments = arguments;
    new TreeMap<>(environment).forEach(this::addVariable);
    valueOf(CommonOptions.CONFIG)
        .ifPresent(file -> fromFile.addAll(PropertiesFile.read(Path.of(file))));
  }

  /** The value that an option will get, for the few that are needed before parsing. */
  public Optional<String> valueOf(String option) {
    List<String> typed = typedOptions();
    for (int i = 0; i < typed.size(); i++) {
      if (typed.get(i).startsWith(option + "=")) {
        return Optional.of(typed.get(i).substring(option.length() + 1));
      }
      if (typed.get(i).equals(option) && i + 1 < typed.size()) {
        return Optional.of(typed.get(i + 1));
      }
    }
    return byPrecedence().stream()
        .filter(setting -> OptionKeys.flag(setting.key()).equals(option))
        .map(Setting::value)
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /** The typed arguments, after those that the other sources add. */
  public List<String> argumentsFor(CommandSpec command, Consumer<String> warnings) {
    OptionKeys keys = new OptionKeys(List.of(command));
    refuseRepeatsInFile();
    Map<String, String> added = new LinkedHashMap<>();
    for (Setting setting : byPrecedence()) {
      Optional<OptionSpec> found = keys.find(setting.key());
      if (found.isEmpty()) {
        reportIfUnknown(setting, warnings);
        continue;
      }
      OptionSpec option = found.get();
      String flag = option.longestName();
      if (option.userObject() instanceof TypedOnly
          || (option.userObject() instanceof Member field
              && TypedOnly.class.isAssignableFrom(field.getDeclaringClass()))) {
        continue;
      }
      if (option.typeInfo().isMap()) {
        String entry = flag + "=" + OptionKeys.entryKey(option, setting.key());
        added.putIfAbsent(entry, entry + "=" + setting.value());
      } else if (!setting.value().isEmpty() && !isTyped(option) && !added.containsKey(flag)) {
        added.put(flag, flag + "=" + spelled(option, setting.value()));
        originByOption.put(flag, setting.origin());
      }
    }
    List<String> all = new ArrayList<>(added.values());
    all.addAll(arguments);
    return all;
  }

  /** Where an option's value came from, unless it was typed. */
  public Optional<String> originOf(ArgSpec argument) {
    return argument instanceof OptionSpec option
        ? Optional.ofNullable(originByOption.get(option.longestName()))
        : Optional.empty();
  }

  /** Every value given in any way, as {@code key=value} where it has a key. */
  public List<String> everythingGiven() {
    List<String> given = new ArrayList<>(arguments);
    byPrecedence().forEach(setting -> given.add(setting.key() + "=" + setting.value()));
    return given;
  }

  private void addVariable(String name, String value) {
    if (name.startsWith(PREFIX)
        && !SERVICE_LINK.matcher(name).matches()
        && !(name.endsWith("_PORT") && value.matches("(tcp|udp)://.*"))) {
      String key = name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.');
      fromEnvironment.add(new Setting(key.replace("..", "_"), value.strip(), name));
    }
  }

  private List<Setting> byPrecedence() {
    List<Setting> settings = new ArrayList<>(fromEnvironment);
    settings.addAll(fromFile);
    return settings;
  }

  private List<String> typedOptions() {
    int end = arguments.indexOf("--");
    return end < 0 ? arguments : arguments.subList(0, end);
  }

  private boolean isTyped(OptionSpec option) {
    for (String argument : typedOptions()) {
      String flag = argument.split("=", 2)[0];
      for (String name : option.names()) {
        boolean shortForm = name.length() == 2 && flag.startsWith(name);
        boolean negated = option.negatable() && flag.equals("--no-" + name.substring(2));
        if (flag.equals(name) || shortForm || negated) {
          return true;
        }
      }
    }
    return false;
  }

  private static String spelled(OptionSpec option, String value) {
    if (!option.typeInfo().isBoolean()) {
      return value;
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "1", "yes", "on" -> "true";
      case "0", "no", "off" -> "false";
      default -> value;
    };
  }

  private void refuseRepeatsInFile() {
    Map<String, Setting> seen = new HashMap<>();
    for (Setting setting : fromFile) {
      Setting earlier = seen.put(OptionKeys.flag(setting.key()), setting);
      if (earlier != null && !earlier.value().equals(setting.value())) {
        throw InputException.malformed(
                UserText.quote(setting.key()) + " has another value at " + earlier.origin())
            .at(setting.origin());
      }
    }
  }

  /**
   * One file may serve several commands, so only a key that none of them takes is a mistake. The
   * environment is shared with other programs, so there it earns a warning.
   */
  private void reportIfUnknown(Setting setting, Consumer<String> warnings) {
    OptionKeys everyKey = OptionKeys.ofEveryCommand();
    if (everyKey.find(setting.key()).isPresent()) {
      return;
    }
    Optional<String> meant = everyKey.closest(setting.key());
    if (fromFile.contains(setting)) {
      // A line without a value may be the rest of a secret that lost its backslash.
      boolean showKey = meant.isPresent() || !setting.value().matches("=*");
      throw InputException.malformed(
              (showKey ? UserText.quote(setting.key()) : "this line")
                  + " is not a setting"
                  + Spelling.hint(meant))
          .at(setting.origin());
    }
    warnings.accept(
        setting.origin()
            + " is not a setting and is ignored"
            + Spelling.hint(meant.map(SettingSources::variableFor)));
  }

  private static String variableFor(String key) {
    return PREFIX + key.toUpperCase(Locale.ROOT).replace('-', '_').replace('.', '_');
  }
}
