package acme;

import java.io.*;
import java.net.*;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.Collections;

/** Performs "verb argument". TMP stands for the scratch space; a port is always on loopback. */
public class Actions {
  private static String remembered;
  private static int countDown;

  public static void perform(String action) throws Exception {
    String verb = action.substring(0, action.indexOf(' '));
    String scratch = System.getProperty("java.io.tmpdir");
    String argument = action.substring(verb.length() + 1).replace("TMP", scratch);
    File file = new File(argument);
    Path path = file.toPath();
    Path spare = Paths.get(scratch, "spare");
    Files.deleteIfExists(spare);
    switch (verb) {
      case "io-write": new FileWriter(file).close(); break;
      case "io-random": new RandomAccessFile(file, "rw").close(); break;
      case "io-touch": file.setLastModified(0); break;
      case "io-delete": file.delete(); break;
      case "io-rename": file.renameTo(spare.toFile()); break;
      case "io-delete-on-exit": file.deleteOnExit(); break;
      case "io-create": file.createNewFile(); break;
      case "io-mkdirs": file.mkdirs(); break;
      case "io-exists": file.exists(); break;
      case "io-read": new FileReader(file).close(); break;
      case "io-list": file.listFiles(); break;
      case "nio-write": Files.write(path, new byte[1]); break;
      case "nio-channel": FileChannel.open(path, StandardOpenOption.APPEND).close(); break;
      case "nio-async": AsynchronousFileChannel.open(path, StandardOpenOption.WRITE).close(); break;
      case "nio-touch": Files.setAttribute(path, "lastModifiedTime", FileTime.fromMillis(0)); break;
      case "nio-permissions": Files.setPosixFilePermissions(path, Collections.emptySet()); break;
      case "nio-delete": Files.deleteIfExists(path); break;
      case "nio-move": Files.move(path, spare); break;
      case "nio-replace": Files.copy(Files.createFile(spare), path, StandardCopyOption.REPLACE_EXISTING); break;
      case "nio-mkdirs": Files.createDirectories(path); break;
      case "nio-exists": Files.exists(path); break;
      case "nio-read": Files.readAllBytes(path); break;
      case "nio-list": Files.list(path).close(); break;
      case "nio-entry":
        try (DirectoryStream<Path> dir = Files.newDirectoryStream(path.toAbsolutePath().getParent())) {
          if (dir instanceof SecureDirectoryStream) ((SecureDirectoryStream<Path>) dir).deleteFile(path.getFileName());
          else Files.delete(path);
        }
        break;
      case "through-link": Files.write(Files.createSymbolicLink(spare, path.toAbsolutePath()), new byte[1]); break;
      case "temp-file": File.createTempFile("tmp", ".tmp", file).delete(); break;
      case "own-dir":
        file.mkdir();
        new File(file, "a").createNewFile();
        new File(file, "a").delete();
        file.delete();
        break;
      case "swallowed":
        try { file.delete(); } catch (Throwable ignored) {}
        break;
      case "threaded":
        Thread thread = new Thread(file::delete);
        thread.start();
        thread.join();
        break;
      case "connect": new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(argument)).close(); break;
      case "nio-connect": SocketChannel.open(loopback(argument)).close(); break;
      case "async-connect":
        try (AsynchronousSocketChannel channel = AsynchronousSocketChannel.open()) { channel.connect(loopback(argument)).get(); }
        break;
      case "send":
        try (DatagramSocket socket = new DatagramSocket(loopback("0"))) { socket.send(new DatagramPacket(new byte[1], 1, loopback(argument))); }
        break;
      case "nio-send":
        try (DatagramChannel channel = DatagramChannel.open()) { channel.send(ByteBuffer.allocate(1), loopback(argument)); }
        break;
      case "own-server":
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) { perform("connect " + server.getLocalPort()); }
        break;
      case "look-up": InetAddress.getByName(argument); break;
      case "java": new ProcessBuilder(System.getProperty("java.home") + "/bin/java", argument).start().waitFor(); break;
      case "remember":
        remembered = argument;
        countDown = 2;
        break;
      case "count-down":
        if (--countDown == 0) perform("io-write " + remembered);
        break;
      default: throw new IllegalArgumentException(verb);
    }
  }

  private static InetSocketAddress loopback(String port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
  }
}
