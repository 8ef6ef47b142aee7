package dev.proze.runner.guard;

import static dev.proze.runner.guard.Action.BIND;
import static dev.proze.runner.guard.Action.CONNECT;
import static dev.proze.runner.guard.Action.DELETE_ON_EXIT;
import static dev.proze.runner.guard.Action.EXIT;
import static dev.proze.runner.guard.Action.LOOK;
import static dev.proze.runner.guard.Action.LOOK_UP;
import static dev.proze.runner.guard.Action.MAKE_DIR;
import static dev.proze.runner.guard.Action.OPEN;
import static dev.proze.runner.guard.Action.READ;
import static dev.proze.runner.guard.Action.REPLACE;
import static dev.proze.runner.guard.Action.START_PROCESS;
import static dev.proze.runner.guard.Action.TEMP_FILE;
import static dev.proze.runner.guard.Action.WRITE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The JDK methods that the guard hooks, for Java 8 to 25 on Unix and Windows. */
final class HookPoints {
  /** A subject is the position of an argument, or one of these. */
  static final int THIS = -1;

  /** The field that holds the path of a {@code File} or of an attribute view. */
  static final int OWN_PATH = -2;

  /** The first argument, resolved against the folder of a secure directory stream. */
  static final int ENTRY = -3;

  private static final String ADDRESS = "(Ljava/net/SocketAddress;";
  private static final String INET_ADDRESS = "(Ljava/net/InetAddress;";
  private static final String PACKET = "(Ljava/net/DatagramPacket;";
  private static final String PATH = "(Ljava/nio/file/Path;";

  final Map<String, List<Point>> byClass = new HashMap<>();
  private List<Point> points;

  HookPoints() {
    javaIo();
    for (String system : new String[] {"Unix", "Windows"}) {
      javaNio(system);
    }
    network();
    in("java/lang/ProcessImpl").require("start", "([Ljava/lang/String;", START_PROCESS, 0, 1, 2);
    // Past the security manager, with which a test may be trapping the exit itself.
    in("java/lang/Shutdown").require("exit halt", "(I)", EXIT, 0);
  }

  private void javaIo() {
    in("java/io/FileInputStream").require("open", "(Ljava/lang/String;)", READ, 0);
    in("java/io/FileOutputStream").require("open", "(Ljava/lang/String;", WRITE, 0);
    in("java/io/RandomAccessFile").require("open", "(Ljava/lang/String;I", OPEN, 0, 1);
    in("java/io/File")
        .require(
            "exists isFile isDirectory isHidden length lastModified list", "()", LOOK, OWN_PATH)
        .require("canRead canWrite canExecute", "()", LOOK, OWN_PATH)
        .hook("normalizedList", "()", LOOK, OWN_PATH)
        .require("createNewFile setLastModified setReadOnly", "(", WRITE, OWN_PATH)
        .require("setWritable setReadable setExecutable", "(ZZ)", WRITE, OWN_PATH)
        .require("delete renameTo", "(", REPLACE, OWN_PATH)
        .require("renameTo", "(", REPLACE, 0)
        .require("mkdir", "()", MAKE_DIR, OWN_PATH)
        .require("deleteOnExit", "()", DELETE_ON_EXIT, OWN_PATH)
        .require("createTempFile", "(Ljava/lang/String;Ljava/lang/String;L", TEMP_FILE, 0, 1, 2);
  }

  private void javaNio(String system) {
    in("sun/nio/fs/" + system + "FileSystemProvider")
        .require("newByteChannel newFileChannel newAsynchronousFileChannel", PATH, OPEN, 0, 1)
        .require("checkAccess getFileAttributeView newDirectoryStream", PATH, LOOK, 0)
        .hook("readAttributes readAttributesIfExists readSymbolicLink isSameFile", PATH, LOOK, 0)
        .hook("exists isDirectory isRegularFile isReadable isWritable isExecutable", PATH, LOOK, 0)
        .require("implDelete move createSymbolicLink createLink", PATH, REPLACE, 0)
        .require("copy move", PATH, REPLACE, 1)
        .require("copy", PATH, READ, 0)
        .require("createSymbolicLink", PATH, LOOK, 1)
        .require("createLink", PATH, WRITE, 1)
        .require("createDirectory", PATH, MAKE_DIR, 0);
    String views = "sun/nio/fs/" + system + "FileAttributeViews$";
    in(views + "Basic").require("setTimes", "(", WRITE, OWN_PATH);
    if (system.equals("Windows")) {
      in(views + "Dos").require("updateAttributes", "(", WRITE, OWN_PATH);
    } else {
      in(views + "Posix").require("setMode setOwners", "(", WRITE, OWN_PATH);
      in("sun/nio/fs/UnixSecureDirectoryStream")
          .require("deleteFile deleteDirectory move", PATH, REPLACE, ENTRY)
          .require("newByteChannel", PATH, OPEN, ENTRY, 1);
    }
  }

  private void network() {
    in("java/net/InetAddress")
        .require("getAddressesFromNameService getHostFromNameService", "(L", LOOK_UP, 0)
        .require("isReachable", "(L", CONNECT, THIS);
    in("java/net/Socket").require("connect", ADDRESS + "I", CONNECT, 0);
    in("java/net/ServerSocket").require("bind", ADDRESS + "I", BIND, 0, THIS);
    in("java/net/DatagramSocket")
        .require("send", PACKET, CONNECT, 0)
        .hook("connectInternal", INET_ADDRESS, CONNECT, 0, 1)
        .require("bind", ADDRESS, BIND, 0, THIS);
    in("java/net/MulticastSocket").require("send joinGroup", "(L", CONNECT, 0);
    in("sun/nio/ch/SocketChannelImpl")
        .require("connect", ADDRESS, CONNECT, 0)
        .hook("blockingConnect", ADDRESS, CONNECT, 0);
    in("sun/nio/ch/ServerSocketChannelImpl").require("bind", ADDRESS, BIND, 0, THIS);
    in("sun/nio/ch/AsynchronousSocketChannelImpl").require("connect", ADDRESS, CONNECT, 0);
    in("sun/nio/ch/AsynchronousServerSocketChannelImpl").require("bind", ADDRESS, BIND, 0, THIS);
    in("sun/nio/ch/DatagramSocketAdaptor").require("send", PACKET, CONNECT, 0);
    in("sun/nio/ch/DatagramChannelImpl")
        .require("connect", ADDRESS, CONNECT, 0)
        .require("send", "(Ljava/nio/ByteBuffer;Ljava/net/SocketAddress;", CONNECT, 1)
        .require("innerJoin", INET_ADDRESS, CONNECT, 0)
        .require("bind", ADDRESS, BIND, 0, THIS)
        .hook("bindInternal", ADDRESS, BIND, 0, THIS);
  }

  private HookPoints in(String className) {
    points = new ArrayList<>();
    byClass.put(className, points);
    return this;
  }

  /** Hooks methods that every JDK has. Without one of them, no test runs. */
  private HookPoints require(String names, String descriptorStart, Action action, int... subjects) {
    for (String name : names.split(" ")) {
      points.add(new Point(name, descriptorStart, action, subjects, true));
    }
    return this;
  }

  /** Hooks methods that only some JDKs have. */
  private HookPoints hook(String names, String descriptorStart, Action action, int... subjects) {
    for (String name : names.split(" ")) {
      points.add(new Point(name, descriptorStart, action, subjects, false));
    }
    return this;
  }

  static final class Point {
    final String name;
    final String descriptorStart;
    final Action action;
    final int[] subjects;
    final boolean required;

    Point(String name, String descriptorStart, Action action, int[] subjects, boolean required) {
      this.name = name;
      this.descriptorStart = descriptorStart;
      this.action = action;
      this.subjects = subjects;
      this.required = required;
    }
  }
}
