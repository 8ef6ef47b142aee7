package dev.proze.runner.load;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

/**
 * Loads the module's own classes anew, and with them their static state. When it is closed, the
 * JVM's defaults go back to what they were.
 */
public final class Isolation extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  private static volatile boolean isInUse;

  private final Defaults before = new Defaults();

  private volatile boolean isClosed;

  public Isolation(List<File> own) throws IOException {
    super(new URL[0], Isolation.class.getClassLoader());
    isInUse = true;
    for (File entry : own) {
      addURL(entry.toURI().toURL());
    }
  }

  /** Whether this class of the module has been loaded anew since, or would be. */
  public static boolean isAbandoned(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader instanceof Isolation
        ? ((Isolation) loader).isClosed
        : isInUse && loader == Isolation.class.getClassLoader();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      boolean isOwn =
          !name.startsWith("java.") && findResource(name.replace('.', '/') + ".class") != null;
      if (isOwn) {
        return findClass(name);
      }
      Class<?> shared = super.loadClass(name, resolve);
      if (isMadeForOldClasses(shared)) {
        throw new ClassNotFoundException(name);
      }
      return shared;
    }
  }

  /** A library makes a proxy or an accessor beside a class, unless it finds one of that name. */
  private boolean isMadeForOldClasses(Class<?> type) {
    String file = type.getName().replace('.', '/') + ".class";
    return type.getClassLoader() == getParent()
        && findResource(file.substring(0, file.lastIndexOf('/') + 1)) != null
        && getParent().getResource(file) == null;
  }

  /** The parent finds them all, and none must be found twice. */
  @Override
  public Enumeration<URL> findResources(String name) {
    return Collections.emptyEnumeration();
  }

  @Override
  public void close() throws IOException {
    isClosed = true;
    before.restore(before.changed());
    super.close();
  }
}
