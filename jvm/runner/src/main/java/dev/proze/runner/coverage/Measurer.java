package dev.proze.runner.coverage;

import dev.proze.hook.Hits;
import dev.proze.runner.load.ClassFiles;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.runtime.IExecutionDataAccessorGenerator;
import org.objectweb.asm.Opcodes;

/** Adds JaCoCo's probes to the main classes as they load. */
final class Measurer implements ClassFileTransformer {
  private static final int ACCESSOR_STACK = 3;

  final Map<Long, MeasuredClass> classes = new ConcurrentHashMap<>();
  private final List<File> mainDirs;

  Measurer(List<File> mainDirs) {
    this.mainDirs = mainDirs;
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || name == null || redefined != null || !isMain(name)) {
      return null;
    }
    IExecutionDataAccessorGenerator accessor =
        (id, className, probes, code) -> {
          classes.putIfAbsent(id, new MeasuredClass(className, bytes, Hits.of(id, probes)));
          code.visitLdcInsn(id);
          code.visitLdcInsn(probes);
          code.visitMethodInsn(Opcodes.INVOKESTATIC, "dev/proze/hook/Hits", "of", "(JI)[Z", false);
          return ACCESSOR_STACK;
        };
    try {
      return new Instrumenter(accessor).instrument(bytes, name);
    } catch (IOException tooLargeOrTooNew) {
      return null;
    }
  }

  private boolean isMain(String name) {
    return !name.startsWith("dev/proze/runner/") && ClassFiles.isIn(mainDirs, name);
  }
}
