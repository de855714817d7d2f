package io.backbone.internal.endpoint.mqtt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;

/**
 * Drops the payload of a message that is too large as it streams in, and puts {@link #DROPPED} in
 * its place. The client alone would hold all of it. MQTT 5's own limit will not do: the broker then
 * drops the message without a word, and version 3.1.1 has none.
 */
final class PayloadLimit extends ByteToMessageDecoder {
  static final byte[] DROPPED = UUID.randomUUID().toString().getBytes(StandardCharsets.UTF_8);

  /** For a topic and properties. Within it, the connection measures the payload itself. */
  private static final int HEADROOM = 1 << 17;

  private static final int PUBLISH = 3;
  private static final int QOS_BITS = 0b110;
  private static final int MORE = 0x80;
  private static final int DIGIT_BITS = 7;
  private static final int MOST_DIGITS = 4;

  private final long longestPacket;
  private final boolean hasProperties;
  private int toPass;
  private int toDrop;

  PayloadLimit(int maxBytes, boolean hasProperties) {
    this.longestPacket = (long) maxBytes + HEADROOM;
    this.hasProperties = hasProperties;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (toPass == 0 && toDrop == 0) {
      begin(in, out);
    }
    int passed = Math.min(toPass, in.readableBytes());
    if (passed > 0) {
      out.add(in.readRetainedSlice(passed));
      toPass -= passed;
    }
    int dropped = Math.min(toDrop, in.readableBytes());
    in.skipBytes(dropped);
    toDrop -= dropped;
  }

  /** Decides on the next packet, once enough of it has come. */
  private void begin(ByteBuf in, List<Object> out) {
    ByteBuf head = in.slice();
    int first = head.readUnsignedByte();
    int length = 0;
    for (int digits = 0, digit = MORE; digit >= MORE && digits < MOST_DIGITS; digits++) {
      if (!head.isReadable()) {
        return;
      }
      digit = head.readUnsignedByte();
      length |= (digit % MORE) << (DIGIT_BITS * digits);
    }
    if (first >> 4 != PUBLISH || length <= longestPacket) {
      toPass = head.readerIndex() + length;
    } else if (head.isReadable(Short.BYTES)) {
      int topicAndId =
          Short.BYTES
              + head.getUnsignedShort(head.readerIndex())
              + ((first & QOS_BITS) == 0 ? 0 : Short.BYTES);
      if (head.isReadable(topicAndId)) {
        toDrop = head.readerIndex() + length;
        out.add(standIn(first, head.readSlice(topicAndId)));
      }
    }
  }

  private ByteBuf standIn(int first, ByteBuf topicAndId) {
    int noProperties = hasProperties ? 1 : 0;
    ByteBuf packet = Unpooled.buffer().writeByte(first);
    int length = topicAndId.readableBytes() + noProperties + DROPPED.length;
    for (; length >= MORE; length /= MORE) {
      packet.writeByte(length % MORE + MORE);
    }
    return packet
        .writeByte(length)
        .writeBytes(topicAndId)
        .writeZero(noProperties)
        .writeBytes(DROPPED);
  }
}
