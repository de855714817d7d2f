package io.backbone.internal.source;

import io.backbone.internal.endpoint.Address;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.read.SnapshotFiles;
import io.backbone.internal.read.draft.ReadOptions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A source's address as the user gives it: {@code URL} or {@code NETWORK=URL}.
 *
 * @param network the name of its network, whatever its documents say
 */
public record Origin(@Nullable String network, Address address) {
  private static final Pattern NAMED = Pattern.compile("([^=:]+)=(.+)", Pattern.DOTALL);

  /** Null for what is no address, and so a path. */
  public static @Nullable Origin of(String text) {
    Matcher named = NAMED.matcher(text);
    if (named.matches() && Address.isOne(named.group(2))) {
      return new Origin(named.group(1), Address.parse(named.group(2)));
    }
    return Address.isOne(text) ? new Origin(null, Address.parse(text)) : null;
  }

  /** The options, with a name for a network that neither they nor its document name. */
  ReadOptions naming(ReadOptions options, String fallback) {
    ReadOptions named = options.networkId() == null ? options.naming(fallback) : options;
    return network == null ? named : named.as(network);
  }

  /** As for a file: the last part of the path, without its extensions. Else the host. */
  String shortName() {
    String path = address.path().replaceFirst("/+$", "");
    String file = Address.decoded(path.substring(path.lastIndexOf('/') + 1));
    return file.isEmpty()
        ? address.authority()
        : SnapshotFiles.networkId(file, ReadOptions.within(Limits.STREAM));
  }
}
