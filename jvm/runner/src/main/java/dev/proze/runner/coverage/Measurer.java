package dev.proze.runner.coverage;

import dev.proze.hook.Hits;
import dev.proze.runner.load.ClassFiles;
import java.io.File;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jacoco.core.internal.data.CRC64;
import org.jacoco.core.internal.flow.ClassProbesAdapter;
import org.jacoco.core.internal.instr.ClassInstrumenter;
import org.jacoco.core.internal.instr.IProbeArrayStrategy;
import org.jacoco.core.internal.instr.InstrSupport;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Adds JaCoCo's probes to the main classes. It adds no field or method, so a class that is loaded
 * already can get them.
 */
final class Measurer implements ClassFileTransformer {
  final Map<Long, MeasuredClass> classes = new ConcurrentHashMap<>();

  /** By the checksum of their bytes, since several loaders may load one class. */
  private final Map<Long, Integer> numbers = new ConcurrentHashMap<>();

  private final List<File> mainDirs;
  volatile boolean isOn;

  Measurer(List<File> mainDirs) {
    this.mainDirs = mainDirs;
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (!isOn || loader == null || name == null || !isMain(name)) {
      return null;
    }
    ClassReader reader = InstrSupport.classReaderFor(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    ClassInstrumenter probes = new ClassInstrumenter(new Probes(name, bytes), writer);
    boolean hasFrames = InstrSupport.needsFrames(InstrSupport.getMajorVersion(reader));
    reader.accept(new ClassProbesAdapter(probes, hasFrames), ClassReader.EXPAND_FRAMES);
    // A class that grows too large makes this throw, and then loads as it is.
    return writer.toByteArray();
  }

  private boolean isMain(String name) {
    return !name.startsWith("dev/proze/runner/") && ClassFiles.isIn(mainDirs, name);
  }

  private synchronized int numberOf(long checksum) {
    return numbers.computeIfAbsent(checksum, unknown -> numbers.size());
  }

  private final class Probes implements IProbeArrayStrategy {
    private final String name;
    private final byte[] bytes;
    private final long checksum;
    private final int number;

    Probes(String name, byte[] bytes) {
      this.name = name;
      this.bytes = bytes;
      checksum = CRC64.classId(bytes);
      number = numberOf(checksum);
    }

    @Override
    public int storeInstance(MethodVisitor code, boolean isInitializer, int variable) {
      InstrSupport.push(code, number);
      code.visitMethodInsn(Opcodes.INVOKESTATIC, "dev/proze/hook/Hits", "enter", "(I)[Z", false);
      code.visitVarInsn(Opcodes.ASTORE, variable);
      return 1;
    }

    @Override
    public void addMembers(ClassVisitor type, int probes) {
      classes.computeIfAbsent(
          checksum, unknown -> new MeasuredClass(name, bytes, Hits.register(number, probes)));
    }
  }
}
