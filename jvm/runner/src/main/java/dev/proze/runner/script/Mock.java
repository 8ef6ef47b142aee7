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
class Mock implements InvocationHandler {
  static final String MOCKITO = "org.mockito.Mockito";
  private static final String ANSWER = "org.mockito.stubbing.Answer";
  private static final String INVOCATION = "org.mockito.invocation.InvocationOnMock";

  final Object object;

  private final Class<?> mockito = Drivers.load(MOCKITO);
  private final Class<?> invocation = Drivers.load(INVOCATION);

  /** The arguments of each call, by the method's name and descriptor. */
  private final Map<String, List<Object[]>> calls = new LinkedHashMap<>();

  private final Map<String, List<Stub>> stubs = new HashMap<>();
  private final Set<String> misfits = new HashSet<>();

  Mock(String type) throws ReflectiveOperationException {
    this(type, null);
  }

  /** It makes one of this type, unless it is given one. */
  Mock(String type, Object given) throws ReflectiveOperationException {
    Method mock = mockito.getMethod("mock", Class.class, Drivers.load(ANSWER));
    object = type == null ? given : mock.invoke(null, Drivers.load(type), asAnswer());
  }

  final Object asAnswer() throws ClassNotFoundException {
    Class<?> answer = Drivers.load(ANSWER);
    return Proxy.newProxyInstance(answer.getClassLoader(), new Class<?>[] {answer}, this);
  }

  static String keyOf(Method method) {
    return method.getName() + Type.getMethodDescriptor(method);
  }

  /** Once all statements have run. */
  void finish() throws ReflectiveOperationException {}

  boolean isAnsweredByHost(String method) {
    return false;
  }

  final synchronized boolean isStubbed(String method) {
    return stubs.containsKey(method);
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
  synchronized void stub(Instruction instruction, Object[] operands)
      throws ReflectiveOperationException {
    String key = instruction.name + instruction.descriptor;
    stubs.computeIfAbsent(key, first -> new ArrayList<>()).add(0, new Stub(instruction, operands));
  }

  /** The methods that were called, but for one whose stubs did not fit its calls. */
  synchronized List<String> received() {
    List<String> methods = new ArrayList<>(calls().keySet());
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
    String key = keyOf(method);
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
