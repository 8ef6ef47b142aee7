package dev.proze.agent;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.net.URISyntaxException;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Defines the hook in {@code java.lang}: the one package that every module reads and that every
 * class loader, even an OSGi bundle's, leaves to the JVM.
 */
final class HookInstaller {
  private static final String HOOK = "java.lang.ProzeHook";

  private static boolean installed;

  private HookInstaller() {}

  static void install(Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    if (installed) {
      return;
    }
    try (ZipFile jar = new ZipFile(agentJar())) {
      if (System.getProperty("java.specification.version").startsWith("1.")) {
        defineOnJava8(bytesOf(HOOK, jar));
      } else {
        defineThroughLookup(instrumentation, jar);
      }
    }
    installed = true;
  }

  static File agentJar() throws IOException {
    try {
      return new File(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException failure) {
      throw new IOException(failure);
    }
  }

  private static void defineOnJava8(byte[] hook) throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Class<?>[] types = {
      String.class, byte[].class, int.class, int.class, ClassLoader.class, ProtectionDomain.class
    };
    unsafe
        .getMethod("defineClass", types)
        .invoke(instance.get(null), HOOK, hook, 0, hook.length, null, null);
  }

  /** Opens {@code java.lang} only to a loader made for the purpose, never to the application. */
  private static void defineThroughLookup(Instrumentation instrumentation, ZipFile jar)
      throws IOException, ReflectiveOperationException {
    Class<?> insider = new PrivateLoader().define(bytesOf("dev.proze.agent.Insider", jar));
    Object javaBase = Class.class.getMethod("getModule").invoke(Object.class);
    Object privateModule = Class.class.getMethod("getModule").invoke(insider);
    Map<String, ?> opens =
        Collections.singletonMap("java.lang", Collections.singleton(privateModule));
    Set<?> none = Collections.emptySet();
    Map<?, ?> noEntries = Collections.emptyMap();
    Class<?>[] types = {javaBase.getClass(), Set.class, Map.class, Map.class, Set.class, Map.class};
    Instrumentation.class
        .getMethod("redefineModule", types)
        .invoke(instrumentation, javaBase, none, noEntries, opens, none, noEntries);
    Object lookup =
        MethodHandles.class
            .getMethod("privateLookupIn", Class.class, MethodHandles.Lookup.class)
            .invoke(null, Object.class, insider.getMethod("lookup").invoke(null));
    MethodHandles.Lookup.class
        .getMethod("defineClass", byte[].class)
        .invoke(lookup, (Object) bytesOf(HOOK, jar));
  }

  private static byte[] bytesOf(String className, ZipFile jar) throws IOException {
    ZipEntry entry = jar.getEntry(className.replace('.', '/') + ".class");
    byte[] bytes = new byte[(int) entry.getSize()];
    new DataInputStream(jar.getInputStream(entry)).readFully(bytes);
    return bytes;
  }

  private static final class PrivateLoader extends ClassLoader {
    PrivateLoader() {
      super(null);
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }
}
