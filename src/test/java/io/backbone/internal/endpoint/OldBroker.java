package io.backbone.internal.endpoint;

import io.backbone.internal.thread.Daemons;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** In front of a Mosquitto on loopback, makes it a broker that speaks only MQTT 3.1.1. */
final class OldBroker implements Closeable {
  private static final byte[] UNACCEPTABLE_VERSION = {0x20, 2, 0, 1};

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

  OldBroker(int behind) throws IOException {
    run(
        () -> {
          while (true) {
            Socket client = server.accept();
            run(() -> serve(client, behind));
          }
        });
  }

  int port() {
    return server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private static void serve(Socket client, int behind) throws IOException {
    try (client) {
      // A short CONNECT: its type, its length, "MQTT" after its length, and the version.
      byte[] head = client.getInputStream().readNBytes(9);
      if (head[8] != 4) {
        client.getInputStream().readNBytes(head[1] - 7);
        client.getOutputStream().write(UNACCEPTABLE_VERSION);
        return;
      }
      try (Socket broker = new Socket(InetAddress.getLoopbackAddress(), behind)) {
        broker.setTcpNoDelay(true);
        client.setTcpNoDelay(true);
        broker.getOutputStream().write(head);
        run(
            () -> {
              client.getInputStream().transferTo(broker.getOutputStream());
              broker.shutdownOutput();
            });
        broker.getInputStream().transferTo(client.getOutputStream());
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void run(Work work) {
    Daemons.each("old-broker")
        .execute(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // Either side may hang up.
              }
            });
  }
}
