package dev.proze.runner.framework;

import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;

/** Gives a {@link Repeated} method one invocation for each trial. */
public final class JupiterRepeater implements TestTemplateInvocationContextProvider {
  /** The series of the current launch, until its test takes it. */
  static Series waiting;

  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return true;
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    Series series = waiting;
    waiting = null;
    // Some projects name files after the display name, so it stays the method's.
    String name = context.getDisplayName();
    TestTemplateInvocationContext invocation =
        new TestTemplateInvocationContext() {
          @Override
          public String getDisplayName(int index) {
            return name;
          }
        };
    if (series == null) {
      // A test has launched another.
      return Stream.of(invocation);
    }
    PlainJupiterTest.readConfiguration(context);
    PlainJupiterTest plain =
        series.isBaseline()
            ? null
            : PlainJupiterTest.of(context.getRequiredTestClass(), context.getRequiredTestMethod());
    return StreamSupport.stream(
        new Spliterators.AbstractSpliterator<TestTemplateInvocationContext>(Long.MAX_VALUE, 0) {
          @Override
          public boolean tryAdvance(Consumer<? super TestTemplateInvocationContext> jupiter) {
            series.end();
            if (series.remaining() == 0) {
              return false;
            }
            series.begin();
            // Jupiter refuses a template that gives it no invocation.
            if (plain == null || series.remaining() == 0) {
              jupiter.accept(invocation);
            } else {
              plain.run(series.result()::add);
            }
            return true;
          }
        },
        false);
  }
}
