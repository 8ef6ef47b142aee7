package dev.proze.runner.script;

import dev.proze.runner.framework.Drivers;
import dev.proze.runner.mutation.Swap;
import dev.proze.runner.protocol.Aftermath;
import dev.proze.runner.protocol.Instruction;
import dev.proze.runner.protocol.Observed;
import dev.proze.runner.protocol.Script;
import dev.proze.runner.protocol.Value;
import dev.proze.runner.value.Arguments;
import dev.proze.runner.value.Digest;
import dev.proze.runner.watch.Abort;
import dev.proze.runner.watch.Attempt;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** One run of a script, by reflection. */
public final class ScriptRun {
  /** One for each view, once all statements have run. */
  public final List<Observed> seen = new ArrayList<>();

  /** The position of the statement that threw, or null. */
  public Integer thrownIn;

  public Throwable thrown;
  public Aftermath aftermath;

  private final Script script;
  private final List<Value> row;
  private final List<String> columns;
  private final Object[] locals;
  private final Mock[] mocks;
  private int column;
  private Host host;
  private Response response;

  public ScriptRun(Script script, List<Value> row, List<String> columns) {
    this.script = script;
    this.row = row;
    this.columns = columns;
    locals = new Object[script.statements.size()];
    mocks = new Mock[locals.length];
  }

  /**
   * Does ahead of the trials what only the first would pay for. No class is left for a mutant to
   * initialize, which would outlast it.
   */
  public static void prepare(List<Script> scripts) {
    boolean isMutated = Swap.isActive();
    Set<String> done = new HashSet<>();
    for (Script script : scripts) {
      for (Instruction statement : script.statements) {
        boolean isMock = statement.kind == Instruction.Kind.MOCK;
        boolean isDue = isMock || isMutated && statement.kind == Instruction.Kind.CALL;
        if (isDue && done.add(statement.kind + statement.type)) {
          Swap.withoutMutant(() -> prepare(statement.type, isMock));
        }
      }
    }
    Stalls.forgetWaits();
  }

  private static void prepare(String type, boolean isMock) {
    try {
      if (isMock) {
        new Mock(type).release();
      } else {
        Class.forName(type, true, Drivers.load(type).getClassLoader());
      }
    } catch (ReflectiveOperationException | LinkageError unfit) {
      // Each script that needs the class fails by itself.
    }
  }

  /** {@code test} is null unless a framework has made and set up an object of the host's class. */
  public void run(Attempt attempt, String hostClass, Object test) {
    host = new Host(hostClass, test);
    try {
      runAndSee(attempt);
    } finally {
      Arrays.stream(mocks).filter(Objects::nonNull).forEach(Mock::release);
    }
  }

  private void runAndSee(Attempt attempt) {
    Statics statics = new Statics();
    boolean changesStatics;
    try {
      for (int at = 0; at < locals.length && thrownIn == null; at++) {
        runStatement(at, attempt);
      }
      for (Mock mock : mocks) {
        if (mock != null) {
          mock.finish();
        }
      }
    } catch (ReflectiveOperationException | RuntimeException unfit) {
      giveUp(attempt);
    } finally {
      changesStatics = statics.restore();
    }
    if (attempt.aborted() == null) {
      aftermath = aftermath(changesStatics);
      for (Script.View view : script.views) {
        boolean isOfCalls = view.path.get(view.path.size() - 1).kind == Instruction.Kind.CALLS;
        boolean canBeSeen = thrown == null || isOfCalls && thrownIn == locals.length - 1;
        seen.add(canBeSeen ? see(view, attempt) : Observed.MISSED);
      }
    }
  }

  private void runStatement(int at, Attempt attempt) {
    Instruction statement = script.statements.get(at);
    boolean isGivenUp = Stalls.isGivenUp(statement);
    long started = System.nanoTime();
    try {
      locals[at] = isGivenUp ? null : valueOf(statement, at);
    } catch (InvocationTargetException wrapped) {
      thrown = wrapped.getCause();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError unfit) {
      thrown = unfit;
    }
    if (holdsMock(thrown)) {
      // Once it is released, it answers nothing that a report asks.
      thrown = null;
      isGivenUp = true;
    }
    attempt.inspect(thrown);
    long nanos = System.nanoTime() - started;
    if (isGivenUp || Stalls.note(statement, nanos, attempt.aborted() != null, thrown)) {
      giveUp(attempt);
    }
    thrownIn = thrown == null && attempt.aborted() == null ? null : at;
  }

  private static void giveUp(Attempt attempt) {
    attempt.abort(Abort.timedOut(new StackTraceElement[0]));
  }

  private boolean holdsMock(Throwable exception) {
    Set<Throwable> met = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable cause = exception; cause != null && met.add(cause); cause = cause.getCause()) {
      if (isMock(cause)) {
        return true;
      }
    }
    return false;
  }

  private Object valueOf(Instruction statement, int at) throws ReflectiveOperationException {
    Object[] operands = Arrays.stream(statement.operands).mapToObj(it -> locals[it]).toArray();
    switch (statement.kind) {
      case LITERAL:
        String type = columns.get(column);
        return Arguments.frozen(Arguments.of(row.get(column++), type, null), type);
      case ITEMS:
        return Arguments.frozen(
            Arguments.holding(Arrays.asList(operands), statement.type), statement.type);
      case LAMBDA:
        return lambda(Drivers.load(statement.type), operands.length == 0 ? null : operands[0]);
      case MOCK:
        mocks[at] = new Mock(statement.type);
        return mocks[at].object;
      case BEAN:
        mocks[at] = new BeanMock(host.field(statement.name));
        return mocks[at].object;
      case OWN:
        return Members.useOwn(statement, host, operands);
      case REQUEST:
        response = Request.send(statement, operands, host);
        return response.parts;
      case RETURNS:
      case THROWS:
      case ECHOES:
        mocks[statement.operands[0]].stub(statement, operands);
        return null;
      default:
        return Members.use(statement, operands);
    }
  }

  private static Object lambda(Class<?> type, Object answer) {
    Object identity = new Object();
    return Proxy.newProxyInstance(
        type.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, arguments) -> {
          if (method.isDefault()) {
            throw new AbstractMethodError(method.getName());
          }
          return method.getDeclaringClass() == Object.class
              ? method.invoke(identity, arguments)
              : answer;
        });
  }

  private Aftermath aftermath(boolean changesStatics) {
    long digest = 0;
    for (int at = 0; at < locals.length; at++) {
      if (mocks[at] == null) {
        digest = Digest.mix(digest, Digest.ofAll(locals[at]));
        continue;
      }
      for (Map.Entry<String, List<Object[]>> calls : mocks[at].calls().entrySet()) {
        digest = Digest.mix(digest, calls.getKey().hashCode());
        for (Object[] arguments : calls.getValue()) {
          digest = Digest.mix(digest, Digest.ofAll(arguments));
        }
      }
    }
    Aftermath left = new Aftermath(digest, Digest.ofAll(locals[locals.length - 1]), changesStatics);
    for (int at = 0; at < mocks.length; at++) {
      for (String method : mocks[at] == null ? none() : mocks[at].received()) {
        left.addReceived(at, method);
        if (mocks[at].isAnsweredByHost(method)) {
          left.addAnswered(at, method);
        }
      }
    }
    if (response != null) {
      left.setResponse(response.status, response.listing());
    }
    return left;
  }

  private static List<String> none() {
    return Collections.emptyList();
  }

  private Observed see(Script.View view, Attempt attempt) {
    int start = view.path.get(0).operands[0];
    Object value = locals[start];
    try {
      for (Instruction step : view.path.subList(1, view.path.size())) {
        if (step.kind == Instruction.Kind.CALLS) {
          return Observed.ofCalls(mocks[start].callsOf(step), locals);
        } else if (step.kind == Instruction.Kind.KNOWN) {
          Object[] others = locals.clone();
          others[start] = null;
          return Observed.ofKnown(value, others, Drivers.load(step.type));
        } else if (value == null) {
          return Observed.THREW;
        } else if (step.kind == Instruction.Kind.CONTAINS) {
          return Observed.of(((String) value).contains(step.name));
        } else if (step.kind == Instruction.Kind.PART) {
          value = response.parts.get(step.type + " " + step.name);
          if (value == null) {
            return Observed.THREW;
          }
        } else if (step.kind == Instruction.Kind.LINES) {
          return Observed.ofLines((String) value);
        } else if (step.kind == Instruction.Kind.ARGUMENT) {
          List<Object[]> calls = mocks[start].callsOf(step);
          if (calls.size() != 1) {
            return Observed.THREW;
          }
          value = calls.get(0)[step.operands[0]];
        } else if (value.getClass().getName().contains("Mock") || isMock(value)) {
          // Its answer says nothing of the code.
          return Observed.UNSTEADY;
        } else {
          value = follow(step, value);
        }
      }
      return view.unpacks ? Observed.ofWhole(value) : Observed.of(value);
    } catch (InvocationTargetException | IndexOutOfBoundsException lacking) {
      attempt.inspect(lacking);
      return Observed.THREW;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError outOfReach) {
      return Observed.UNSTEADY;
    }
  }

  private boolean isMock(Object value) {
    return Arrays.stream(mocks).anyMatch(mock -> mock != null && mock.object == value);
  }

  private static Object follow(Instruction step, Object value) throws ReflectiveOperationException {
    if (step.kind == Instruction.Kind.LENGTH) {
      return Array.getLength(value);
    } else if (step.kind != Instruction.Kind.ELEMENT) {
      return Members.use(step, value);
    }
    int position = step.operands[0];
    return value instanceof List ? ((List<?>) value).get(position) : Array.get(value, position);
  }
}
