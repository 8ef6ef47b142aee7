package dev.proze.runner.coverage;

import java.util.Arrays;
import java.util.BitSet;
import org.jacoco.core.internal.analysis.ClassAnalyzer;
import org.jacoco.core.internal.analysis.ClassCoverageImpl;
import org.jacoco.core.internal.analysis.StringPool;
import org.jacoco.core.internal.flow.ClassProbesAdapter;
import org.jacoco.core.internal.flow.MethodProbesVisitor;
import org.jacoco.core.internal.instr.InstrSupport;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;

/**
 * Numbers a class's branches, and finds those that each probe proves taken. JaCoCo's own analysis
 * gives only counts, and reads the whole class again for each set of hits.
 */
final class BranchMap extends ClassAnalyzer {
  final BitSet[] branchesOfProbe;
  int branches;

  private BranchMap(String name, int probes) {
    super(new ClassCoverageImpl(name, 0, false), null, new StringPool());
    branchesOfProbe = new BitSet[probes];
    Arrays.setAll(branchesOfProbe, probe -> new BitSet(0));
  }

  static BitSet[] of(byte[] bytes, int probes) {
    ClassReader reader = InstrSupport.classReaderFor(bytes);
    BranchMap map = new BranchMap(reader.getClassName(), probes);
    reader.accept(new ClassProbesAdapter(map, false), 0);
    return map.branchesOfProbe;
  }

  /** A static initializer runs for whichever trial comes first, so its branches are no row's. */
  @Override
  public MethodProbesVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    boolean hasCode = (access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) == 0;
    return hasCode && !name.equals("<clinit>") ? new FlowGraph(this) : null;
  }

  @Override
  public void visitEnd() {}
}
