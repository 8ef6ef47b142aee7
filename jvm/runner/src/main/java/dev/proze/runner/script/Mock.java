package dev.proze.runner.script;

import dev.proze.runner.framework.Drivers;
import dev.proze.runner.protocol.Instruction;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Type;

/** A mock that the project's own Mockito makes. It notes its calls, and answers as it is told. */
final class Mock implements InvocationHandler {
  private static final String INVOCATION = "org.mockito.invocation.InvocationOnMock";

  final Object object;

  private final Class<?> mockito = Drivers.load("org.mockito.Mockito");
  private final Class<?> invocation = Drivers.load(INVOCATION);

  /** The arguments of each call, by the method's name and descriptor. */
  private final Map<String, List<Object[]>> calls = new LinkedHashMap<>();

  private final Map<String, List<Stub>> stubs = new HashMap<>();
  private final Set<String> misfits = new HashSet<>();

  Mock(String type) throws ReflectiveOperationException {
    Class<?> answer = Drivers.load("org.mockito.stubbing.Answer");
    Object answers = Proxy.newProxyInstance(answer.getClassLoader(), new Class<?>[] {answer}, this);
    object =
        mockito.getMethod("mock", Class.class, answer).invoke(null, Drivers.load(type), answers);
  }

  /** Mockito's inline mock maker keeps a mock whose answer refers to it, and all that it got. */
  void release() {
    try {
      Object framework = mockito.getMethod("framework").invoke(null);
      Drivers.load("org.mockito.MockitoFramework")
          .getMethod("clearInlineMock", Object.class)
          .invoke(framework, object);
    } catch (ReflectiveOperationException beforeInlineMocks) {
      // Its mocks are subclasses, which nothing keeps.
    }
  }

  /** The first of the operands is this mock. */
  synchronized void stub(Instruction instruction, Object[] operands) {
    String key = instruction.name + instruction.descriptor;
    stubs.computeIfAbsent(key, first -> new ArrayList<>()).add(0, new Stub(instruction, operands));
  }

  /** The methods that were called, but for one whose stubs did not fit its calls. */
  synchronized List<String> received() {
    List<String> methods = new ArrayList<>(calls.keySet());
    methods.removeAll(misfits);
    stubs.forEach(
        (method, all) -> {
          if (all.stream().anyMatch(Stub::isUnused)) {
            methods.remove(method);
          }
        });
    return methods;
  }

  synchronized Map<String, List<Object[]>> calls() {
    return new LinkedHashMap<>(calls);
  }

  List<Object[]> callsOf(Instruction method) {
    return calls().getOrDefault(method.name + method.descriptor, Collections.emptyList());
  }

  @Override
  public Object invoke(Object answers, Method asked, Object[] given) throws Throwable {
    if (asked.getDeclaringClass() == Object.class) {
      return asked.invoke(this, given);
    }
    Method method = (Method) invocation.getMethod("getMethod").invoke(given[0]);
    Object[] arguments = (Object[]) invocation.getMethod("getArguments").invoke(given[0]);
    Stub stub = method.getName().equals("toString") ? null : note(method, arguments);
    return stub == null
        ? asked.invoke(mockito.getField("RETURNS_DEFAULTS").get(null), given)
        : stub.answer(arguments);
  }

  private synchronized Stub note(Method method, Object[] arguments) {
    String key = method.getName() + Type.getMethodDescriptor(method);
    calls.computeIfAbsent(key, first -> new ArrayList<>()).add(arguments);
    for (Stub stub : stubs.getOrDefault(key, Collections.emptyList())) {
      if (stub.fits(arguments)) {
        return stub;
      }
    }
    if (stubs.containsKey(key)) {
      misfits.add(key);
    }
    return null;
  }
}
