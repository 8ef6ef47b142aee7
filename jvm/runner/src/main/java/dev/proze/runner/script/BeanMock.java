package dev.proze.runner.script;

import static dev.proze.runner.script.Library.call;
import static dev.proze.runner.script.Library.callStatic;

import dev.proze.runner.protocol.Instruction;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A mock of the host's. The stubs of its set-up answer what the script's own do not. */
final class BeanMock extends Mock {
  private final Map<String, List<Object[]>> calls = new LinkedHashMap<>();
  private final Set<String> unanswered = new HashSet<>();

  BeanMock(Object bean) throws ReflectiveOperationException {
    super(null, bean);
  }

  @Override
  synchronized void stub(Instruction instruction, Object[] operands)
      throws ReflectiveOperationException {
    super.stub(instruction, operands);
    Method method = (Method) Members.find(instruction);
    Object stubbing = call(callStatic(MOCKITO, "doAnswer", asAnswer()), "when", object);
    Object[] arguments = new Object[method.getParameterCount()];
    for (int at = 0; at < arguments.length; at++) {
      callStatic(MOCKITO, "any");
      arguments[at] = Array.get(Array.newInstance(method.getParameterTypes()[at], 1), 0);
    }
    method.invoke(stubbing, arguments);
  }

  /** Only Mockito has seen the calls that the script has no stub for. */
  @Override
  void finish() throws ReflectiveOperationException {
    for (Object made :
        (Collection<?>) call(callStatic(MOCKITO, "mockingDetails", object), "getInvocations")) {
      String key = keyOf((Method) call(made, "getMethod"));
      calls
          .computeIfAbsent(key, first -> new ArrayList<>())
          .add((Object[]) call(made, "getArguments"));
      if (call(made, "stubInfo") == null) {
        unanswered.add(key);
      }
    }
  }

  @Override
  synchronized Map<String, List<Object[]>> calls() {
    return calls;
  }

  @Override
  boolean isAnsweredByHost(String method) {
    return !unanswered.contains(method) && !isStubbed(method);
  }

  /** Its host resets it. */
  @Override
  void release() {}
}
