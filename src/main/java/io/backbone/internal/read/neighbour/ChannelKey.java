package io.backbone.internal.read.neighbour;

import io.backbone.internal.message.InputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The key of a Meshtastic channel, whose packets are encrypted with AES in counter mode. */
public final class ChannelKey {
  private static final int SHORT = 16;
  private static final int LONG = 32;

  /** Everyone has this key. A key of one byte counts up from it. */
  private static final String WELL_KNOWN = "d4f1bb3a20290759f0bcffabcf4e6901";

  static final ChannelKey DEFAULT = parse("AQ==");

  private final SecretKeySpec key;

  private ChannelKey(byte[] bytes) {
    key = new SecretKeySpec(bytes, "AES");
  }

  /** In Base64, as the apps show it. A refusal does not repeat it. */
  public static ChannelKey parse(String text) {
    byte[] given;
    try {
      given =
          Base64.getDecoder()
              .decode(
                  text.strip().replaceFirst("^base64:", "").replace('-', '+').replace('_', '/'));
    } catch (IllegalArgumentException noBase64) {
      given = new byte[0];
    }
    if (given.length == 0 || given.length > LONG) {
      throw InputException.impossible(
          "--channel-key must be at most 32 bytes in Base64, as Meshtastic's apps show it");
    } else if (given.length > 1) {
      return new ChannelKey(Arrays.copyOf(given, given.length <= SHORT ? SHORT : LONG));
    }
    byte[] known = HexFormat.of().parseHex(WELL_KNOWN);
    known[SHORT - 1] = given[0];
    return new ChannelKey(known);
  }

  /** Under another key, this gives noise. */
  byte[] decrypt(byte[] encrypted, long packetId, long sender) {
    ByteBuffer counter = ByteBuffer.allocate(SHORT).order(ByteOrder.LITTLE_ENDIAN);
    counter.putLong(packetId).putInt((int) sender);
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(Cipher.DECRYPT_MODE, key, new IvParameterSpec(counter.array()));
      return cipher.doFinal(encrypted);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("the JDK has AES", e);
    }
  }
}
