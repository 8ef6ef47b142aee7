package dev.proze.runner.audit;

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
final class Isolation extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final Defaults before = new Defaults();

  Isolation(File generated, List<File> own, ClassLoader parent) throws IOException {
    super(new URL[0], parent);
    addURL(generated.toURI().toURL());
    for (File entry : own) {
      addURL(entry.toURI().toURL());
    }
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
      return isOwn ? findClass(name) : super.loadClass(name, resolve);
    }
  }

  /** The parent finds them all, and none must be found twice. */
  @Override
  public Enumeration<URL> findResources(String name) {
    return Collections.emptyEnumeration();
  }

  @Override
  public void close() throws IOException {
    before.restore(before.changed());
    super.close();
  }
}
