package dev.proze.runner.guard;

/** What a guarded JDK method is about to do, and the subjects that its hook passes. */
enum Action {
  /** A path. */
  LOOK,
  /** Opens a file for its content. */
  READ,
  /** A path whose content or attributes change. A link is followed. */
  WRITE,
  /** A path that is deleted, moved or replaced. A link is not followed. */
  REPLACE,
  /** A path. */
  MAKE_DIR,
  /** A path. */
  DELETE_ON_EXIT,
  /** A path, and a set of open options or the mode of a {@code RandomAccessFile}. */
  OPEN,
  /** A prefix, a suffix and a folder. */
  TEMP_FILE,
  /** A socket address, a packet, or an address with or without a port. */
  CONNECT,
  /** A socket address, and the socket. */
  BIND,
  /** A host name or, for a reverse look-up, an address. */
  LOOK_UP,
  /** A command, its environment and its folder. */
  START_PROCESS,
  /** The status. */
  EXIT
}
