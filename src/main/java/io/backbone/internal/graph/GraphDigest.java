package io.backbone.internal.graph;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/**
 * SHA-256 of what a certificate is about: node IDs, links, and the attributes that shape the set.
 *
 * <p>For each node in ID order, big-endian: the length of its ID in UTF-8 (4 bytes), the ID, its
 * cost (8 bytes, IEEE 754), its role (1 byte: 0 candidate, 1 pinned, 2 excluded, 3 gateway, 4
 * site), the position of each later neighbour (4 bytes), and -1 (4 bytes). Then, for each further
 * such attribute that any node has, in the table's order: -2 (4 bytes), its key as an ID is
 * written, and each node's value (8 bytes, IEEE 754; the canonical NaN for none). Published digests
 * depend on this layout.
 */
final class GraphDigest {
  private static final List<Attribute<?>> WITH_EACH_NODE = List.of(Attribute.COST, Attribute.ROLE);

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private final MessageDigest sha;
  private final byte[] buffer = new byte[2048];
  private int size;

  private GraphDigest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  static String of(NetworkGraph network) {
    GraphDigest digest = new GraphDigest();
    for (int v = 0; v < network.nodeCount(); v++) {
      digest.addNode(network, v);
    }
    for (Attribute<?> attribute : Attribute.all()) {
      if (attribute.shapesSet() && network.has(attribute) && !WITH_EACH_NODE.contains(attribute)) {
        digest.addColumn(network, attribute);
      }
    }
    digest.flush();
    return HexFormat.of().formatHex(digest.sha.digest());
  }

  private void addColumn(NetworkGraph network, Attribute<?> attribute) {
    addInt(-2);
    addText(attribute.key());
    for (int v = 0; v < network.nodeCount(); v++) {
      Number value = (Number) network.get(attribute, v);
      addDouble(value == null ? Double.NaN : value.doubleValue());
    }
  }

  private void addText(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    addInt(bytes.length);
    for (byte each : bytes) {
      buffer[claim(1)] = each;
    }
  }

  private void addNode(NetworkGraph network, int node) {
    addText(network.id(node));
    int role =
        switch (network.role(node)) {
          case CANDIDATE -> 0;
          case PINNED -> 1;
          case EXCLUDED -> 2;
          case GATEWAY -> 3;
          case SITE -> 4;
        };
    addDouble(network.cost(node));
    buffer[claim(1)] = (byte) role;
    Graph graph = network.graph();
    int later = graph.firstArc(node);
    for (int arc = later; arc != graph.endArc(node); arc++) {
      later += (graph.head(arc) - node) >>> 31;
    }
    for (int arc = later; arc != graph.endArc(node); arc++) {
      addInt(graph.head(arc));
    }
    addInt(-1);
  }

  private void addDouble(double number) {
    long bits = Double.doubleToRawLongBits(number);
    addInt((int) (bits >> Integer.SIZE));
    addInt((int) bits);
  }

  private void addInt(int number) {
    INTS.set(buffer, claim(Integer.BYTES), number);
  }

  /** Where the next so many bytes go. */
  private int claim(int bytes) {
    if (size + bytes > buffer.length) {
      flush();
    }
    size += bytes;
    return size - bytes;
  }

  private void flush() {
    sha.update(buffer, 0, size);
    size = 0;
  }
}
