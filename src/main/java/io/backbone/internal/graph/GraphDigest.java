package io.backbone.internal.graph;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * SHA-256 of what a certificate is about: node IDs, costs, roles and links.
 *
 * <p>For each node in ID order, big-endian: the length of its ID in UTF-8 (4 bytes), the ID, its
 * cost (8 bytes, IEEE 754), its role (1 byte: 0 candidate, 1 pinned, 2 excluded, 3 gateway), the
 * position of each later neighbour (4 bytes), and -1 (4 bytes). Published digests depend on this
 * layout.
 */
final class GraphDigest {
  private final MessageDigest sha;
  private final ByteBuffer buffer = ByteBuffer.allocate(2048);

  private GraphDigest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  static String of(Network network) {
    GraphDigest digest = new GraphDigest();
    for (int v = 0; v < network.nodeCount(); v++) {
      digest.addNode(network, v);
    }
    digest.flush();
    return HexFormat.of().formatHex(digest.sha.digest());
  }

  private void addNode(Network network, int node) {
    byte[] id = network.id(node).getBytes(StandardCharsets.UTF_8);
    room(Integer.BYTES).putInt(id.length);
    if (id.length > buffer.capacity()) {
      flush();
      sha.update(id);
    } else {
      room(id.length).put(id);
    }
    int role =
        switch (network.role(node)) {
          case CANDIDATE -> 0;
          case PINNED -> 1;
          case EXCLUDED -> 2;
          case GATEWAY -> 3;
        };
    room(Double.BYTES + 1).putDouble(network.cost(node)).put((byte) role);
    Graph graph = network.graph();
    for (int arc = graph.firstArc(node); arc < graph.endArc(node); arc++) {
      if (graph.head(arc) > node) {
        room(Integer.BYTES).putInt(graph.head(arc));
      }
    }
    room(Integer.BYTES).putInt(-1);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer;
  }

  private void flush() {
    sha.update(buffer.flip());
    buffer.clear();
  }
}
