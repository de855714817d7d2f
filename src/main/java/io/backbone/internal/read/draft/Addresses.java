package io.backbone.internal.read.draft;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Addresses that are listed among nodes, but are no devices. */
public final class Addresses {
  private static final Pattern EMPTY_SLOT =
      Pattern.compile("(?i)0x0{16}|0xf{16}|(00:){7}00|(ff:){7}ff");
  private static final Pattern IPV4_PREFIX =
      Pattern.compile("(?<![\\d.])(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})/(\\d\\d?)$");
  private static final Pattern IPV6_PREFIX = Pattern.compile("::/\\d{1,3}$");

  private static final Set<String> BROADCASTS =
      Set.of(
          ("ff:ff:ff:ff:ff:ff 255.255.255.255 ff02::1 0xffff 0xfffd 0xfffc !ffffffff"
                  + " 4294967295 ^all broadcast")
              .split(" "));

  private Addresses() {}

  /** Zigbee neighbour tables keep empty slots. */
  public static boolean isEmptySlot(String address) {
    return address.length() >= 18 && EMPTY_SLOT.matcher(address).matches();
  }

  /** Whether the ID ends in a prefix with no host part. {@code 10.0.0.1/24} is an interface. */
  static boolean isSubnet(String id) {
    if (id.indexOf('/') < 0) {
      return false;
    }
    Matcher prefix = IPV4_PREFIX.matcher(id);
    if (!prefix.find()) {
      return IPV6_PREFIX.matcher(id).find();
    }
    long address = 0;
    for (int octet = 1; octet <= 4; octet++) {
      address = 256 * address + Integer.parseInt(prefix.group(octet));
    }
    int hostBits = 32 - Integer.parseInt(prefix.group(5));
    return hostBits > 0 && address % (1L << hostBits) == 0;
  }

  /** A router that announces this is a gateway. */
  public static boolean isDefaultRoute(String subnet) {
    return subnet.endsWith("/0") || subnet.endsWith("0.0.0.0/0.0.0.0");
  }

  /** Whether an address stands for all who hear, in Ethernet, IP, IEEE 802.15.4 or Meshtastic. */
  public static boolean isBroadcast(String id) {
    return id.length() > 3
        && "fF0!^24Bb".indexOf(id.charAt(0)) >= 0
        && BROADCASTS.contains(id.toLowerCase(Locale.ROOT));
  }
}
