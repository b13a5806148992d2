package dev.paceline.rdd.testing;

import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Hands one {@link RddContext} to every test, constructor or set-up method that has a parameter of
 * that type, and closes it when all tests have run. Tests must not close it.
 *
 * <pre>{@code
 * @ExtendWith(SharedRddContext.class)
 * class WordsTest {
 *   @Test
 *   void counts(RddContext context) { ... }
 * }
 * }</pre>
 *
 * <p>The context has two threads and the {@linkplain RddConfig#withClosureCheck closure check} off.
 * For other settings, pass them to the constructor and use {@code @RegisterExtension} on a static
 * field.
 */
public final class SharedRddContext implements ParameterResolver, AfterEachCallback {
  private static final RddConfig DEFAULT = RddConfig.defaults().withThreads(2);
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(SharedRddContext.class);

  /** JUnit closes the first of these interfaces before version 5.13, and the second since. */
  @SuppressWarnings("deprecation")
  private record Held(RddContext context)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      context.close();
    }
  }

  private final RddConfig config;

  /** Shares a context with the default settings, for {@code @ExtendWith}. */
  public SharedRddContext() {
    this(DEFAULT);
  }

  /** Shares a context with all extensions that were given this very {@code config} object. */
  public SharedRddContext(RddConfig config) {
    this.config = config;
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext test) {
    return parameter.getParameter().getType() == RddContext.class;
  }

  @Override
  public RddContext resolveParameter(ParameterContext parameter, ExtensionContext test) {
    return test.getRoot()
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(config, unused -> new Held(RddContext.create(config)), Held.class)
        .context;
  }

  /** Keeps one test's job group and pool from the next. */
  @Override
  public void afterEach(ExtensionContext test) {
    Held held = test.getRoot().getStore(NAMESPACE).get(config, Held.class);
    if (held != null) {
      held.context.clearJobGroup();
      held.context.setSchedulerPool(null);
    }
  }
}
