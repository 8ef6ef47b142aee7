package dev.proze.runner.guard;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.channels.NetworkChannel;
import java.util.Deque;
import java.util.Locale;
import java.util.concurrent.ConcurrentLinkedDeque;

/** The guard's rules for sockets and name look-ups. */
final class NetworkGuard {
  /** Stands for every address of this machine. */
  private static final String LOCAL = "localhost";

  private static final int FIRST_EPHEMERAL_PORT = 32768;
  private static final int MOST_OWN_SOCKETS = 256;

  private final Policy policy;
  private final FileGuard files;
  private final boolean allowsNetwork;

  /** The latest sockets that this JVM bound. Their ports may differ in every run. */
  private final Deque<Object> ownSockets = new ConcurrentLinkedDeque<>();

  private volatile String ownName = LOCAL;

  NetworkGuard(Policy policy, FileGuard files, boolean allowsNetwork) {
    this.policy = policy;
    this.files = files;
    this.allowsNetwork = allowsNetwork;
  }

  void connect(Object subject, int port) {
    if (subject instanceof DatagramPacket) {
      DatagramPacket packet = (DatagramPacket) subject;
      connect(packet.getAddress(), packet.getPort());
    } else if (subject instanceof InetAddress) {
      connect(new InetSocketAddress((InetAddress) subject, port & 0xffff), 0);
    } else if (subject instanceof InetSocketAddress) {
      InetSocketAddress address = (InetSocketAddress) subject;
      String host = host(address);
      if (!host.equals(LOCAL) || !isOwnPort(address.getPort())) {
        decide(host, address.getPort(), "connected to", false);
      }
    } else if (subject != null) {
      useSocketFile(subject.toString());
    }
  }

  void bind(Object subject, Object socket) {
    if (subject instanceof InetSocketAddress) {
      int port = ((InetSocketAddress) subject).getPort();
      if (port != 0) {
        // Many tests ask the system for a free port, and then bind that one by its number.
        decide(LOCAL, port, "listened on", port >= FIRST_EPHEMERAL_PORT);
      }
    } else if (subject != null) {
      useSocketFile(subject.toString());
    }
    ownSockets.addFirst(socket);
    if (ownSockets.size() > MOST_OWN_SOCKETS) {
      ownSockets.pollLast();
    }
  }

  void lookUp(Object subject) {
    String host =
        subject instanceof InetAddress
            ? host(new InetSocketAddress((InetAddress) subject, 0))
            : String.valueOf(subject).toLowerCase(Locale.ROOT);
    if (host.equals(LOCAL) || host.equals(ownName)) {
      return;
    }
    if (Policy.isOnStack("getLocalHost")) {
      ownName = host;
      return;
    }
    if (policy.isOffline && !allowsNetwork && !(subject instanceof InetAddress)) {
      NetworkGuard.<RuntimeException>raise(new UnknownHostException(host));
    }
    // The test's own look-up may have been answered from the JVM's cache.
    boolean isKnown = policy.permitted().endpoints.stream().anyMatch(e -> e.startsWith(host + ":"));
    decide(host, 0, "looked up", isKnown);
  }

  /** The hooked method declares what it is made to throw. */
  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void raise(Throwable thrown) throws E {
    throw (E) thrown;
  }

  private void decide(String host, int port, String verb, boolean isKnown) {
    String endpoint = host + ":" + port;
    if (!host.equals(LOCAL) && !allowsNetwork) {
      throw Policy.block(verb + " " + (port == 0 ? host : endpoint) + ", beyond this machine");
    }
    boolean known = isKnown || policy.permitted().endpoints.contains(endpoint);
    policy.decide(effects -> effects.endpoints, endpoint, verb, known, false);
  }

  private void useSocketFile(String path) {
    if (!files.isScratch(path)) {
      String endpoint = "unix:" + path;
      boolean known = policy.permitted().endpoints.contains(endpoint);
      policy.decide(effects -> effects.endpoints, endpoint, "used", known, false);
    }
  }

  /** Causes no look-up. */
  static String host(InetSocketAddress address) {
    boolean isLocal = !address.isUnresolved() && isLocal(address.getAddress());
    return isLocal ? LOCAL : address.getHostString().toLowerCase(Locale.ROOT);
  }

  private static boolean isLocal(InetAddress address) {
    try {
      return address.isLoopbackAddress()
          || address.isAnyLocalAddress()
          || NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException unknown) {
      return false;
    }
  }

  private boolean isOwnPort(int port) {
    return ownSockets.stream().anyMatch(socket -> port(socket) == port);
  }

  private static int port(Object socket) {
    if (socket instanceof ServerSocket) {
      return ((ServerSocket) socket).getLocalPort();
    } else if (socket instanceof DatagramSocket) {
      return ((DatagramSocket) socket).getLocalPort();
    }
    try {
      SocketAddress address = ((NetworkChannel) socket).getLocalAddress();
      return address instanceof InetSocketAddress ? ((InetSocketAddress) address).getPort() : -1;
    } catch (IOException closed) {
      return -1;
    }
  }
}
