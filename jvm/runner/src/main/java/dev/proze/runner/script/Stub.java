package dev.proze.runner.script;

import dev.proze.runner.protocol.Instruction;
import java.util.Objects;
import org.objectweb.asm.Type;

/** How a mock answers the calls of one method that have certain arguments. */
final class Stub {
  private final Instruction.Kind kind;

  /** As the instruction has them. */
  private final Object[] operands;

  private final int parameters;
  private int uses;

  Stub(Instruction instruction, Object[] operands) {
    kind = instruction.kind;
    this.operands = operands;
    parameters = Type.getArgumentTypes(instruction.descriptor).length;
  }

  boolean fits(Object[] arguments) {
    for (int at = 0; at < parameters; at++) {
      Object wanted = operands[1 + at];
      if (wanted != operands[0] && !Objects.deepEquals(wanted, arguments[at])) {
        return false;
      }
    }
    return true;
  }

  synchronized boolean isUnused() {
    return uses == 0;
  }

  /** Its last answer stays. */
  synchronized Object answer(Object[] arguments) throws Throwable {
    Object answer = operands[Math.min(1 + parameters + uses++, operands.length - 1)];
    if (kind == Instruction.Kind.THROWS) {
      throw (Throwable) answer;
    }
    return kind == Instruction.Kind.ECHOES ? arguments[0] : answer;
  }
}
