package io.backbone.internal.embedded;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;

/** Addresses to listen on. */
final class Ports {
  static final String LOOPBACK = "127.0.0.1";

  private Ports() {}

  /** The port, or a free one for 0, once it has been seen to be free. */
  static int free(String host, int port, String option) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(host, port));
      return probe.getLocalPort();
    } catch (IOException e) {
      throw cannotListen(host, port, option, e);
    }
  }

  static StartupException cannotListen(String host, int port, String option, IOException cause) {
    return String.valueOf(cause.getMessage()).contains("in use")
        ? new StartupException(
            "port %d on %s is in use; stop what listens there, or choose another with %s"
                .formatted(port, host, option))
        : new StartupException(
            "cannot listen on %s (see --embedded-host and %s)"
                .formatted(address(host, port), option),
            cause);
  }

  static boolean isLoopback(String host) {
    InetAddress address = new InetSocketAddress(host, 0).getAddress();
    return address != null && address.isLoopbackAddress();
  }

  static String address(String host, int port) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  /** The name that clients should use. They cannot connect to "every interface". */
  static String advertised(String host) {
    try {
      return InetAddress.getByName(host).isAnyLocalAddress()
          ? InetAddress.getLocalHost().getHostName()
          : host;
    } catch (UnknownHostException e) {
      throw new StartupException("cannot find this machine's name; give --embedded-host", e);
    }
  }
}
