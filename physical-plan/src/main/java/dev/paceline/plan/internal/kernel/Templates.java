package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.vector.Rows;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The loops that kernels run: they select rows, compute a column, or feed accumulators. */
final class Templates {
  private Templates() {}

  static KernelBuilder<Kernel.Selecting> selecting(
      List<Expression> condition, Map<Integer, ColumnLayout> layouts) {
    return selecting(layouts, (row, tally) -> tally.addIf(row.write(condition.get(0)).isTrue()));
  }

  static KernelBuilder<Kernel.Selecting> selecting(
      ColumnRef column, long[] bounds, Map<Integer, ColumnLayout> layouts) {
    return selecting(
        layouts,
        (row, tally) -> tally.addIf(RangeTest.asBit(row.site(), row.write(column), bounds)));
  }

  /** Where next to no row passes, a branch is well predicted and spares the others a store. */
  static KernelBuilder<Kernel.Selecting> selectingFew(
      ColumnRef column, long[] bounds, Map<Integer, ColumnLayout> layouts) {
    return selecting(
        layouts,
        (row, tally) -> {
          SqlValue value = row.write(column);
          tally
              .code()
              .ifThen(
                  RangeTest.asComparison(row.site(), value, bounds),
                  () -> tally.addIf(value.isNull().not()));
        });
  }

  /** The positions that have passed, at the row that is now being tested. */
  private record Tally(MethodBuilder code, Term positions, Term passed, Term position) {
    /** Writes every position, and advances past those that pass, which takes no branch. */
    void addIf(Condition passes) {
      // The mask changes nothing, but lets the JIT compiler drop the bounds check.
      code.assign(
          positions.element(passed.apply("&", positions.length().apply("-", Term.of(1)))),
          position);
      code.assign(passed, passed.plus(passes.asBit()));
    }
  }

  private static KernelBuilder<Kernel.Selecting> selecting(
      Map<Integer, ColumnLayout> layouts, BiConsumer<ExpressionWriter, Tally> test) {
    KernelBuilder<Kernel.Selecting> kernel = new KernelBuilder<>(Kernel.Selecting.class, layouts);
    MethodBuilder code = kernel.source().method("select", int.class);
    Term rows = code.parameter(Rows.class, "rows");
    Term positions = code.parameter(int[].class, "positions");
    Term passed = code.declare(Term.of(0));
    kernel.forEachRow(
        code, rows, row -> test.accept(row, new Tally(code, positions, passed, row.position())));
    code.returnValue(passed);
    return kernel;
  }

  static KernelBuilder<Kernel.Projecting> projecting(
      List<Expression> only, Map<Integer, ColumnLayout> layouts) {
    KernelBuilder<Kernel.Projecting> kernel = new KernelBuilder<>(Kernel.Projecting.class, layouts);
    MethodBuilder code = kernel.source().method("project", Column.class);
    Term rows = code.parameter(Rows.class, "rows");
    Term limit = code.parameter(TextLimit.class, "limit");
    Expression expression = only.get(0);
    code.returnValue(
        kernel.widths().javaType(expression).isPrimitive()
            ? fillArray(kernel, code, rows, expression)
            : fillBuilder(kernel, code, rows, limit, expression));
    return kernel;
  }

  /** The expressions are the group and then the arguments of each target in turn. */
  static KernelBuilder<Kernel.Accumulating> accumulating(
      List<Expression> expressions,
      Map<Integer, ColumnLayout> layouts,
      List<Feeder.Target> targets,
      String method) {
    KernelBuilder<Kernel.Accumulating> kernel =
        new KernelBuilder<>(Kernel.Accumulating.class, layouts);
    MethodBuilder code = kernel.source().method("accumulate", void.class);
    kernel.forEachRow(
        code,
        code.parameter(Rows.class, "rows"),
        row -> {
          Term group = code.declare(row.write(expressions.get(0)).term().cast(int.class));
          // Reading all arguments first lets the JIT compiler share loads that a store might alias.
          List<SqlValue> values = row.write(expressions.subList(1, expressions.size()));
          int from = 0;
          for (Feeder.Target target : targets) {
            List<SqlValue> arguments = values.subList(from, from + target.arguments().size());
            from += arguments.size();
            Term call = feed(row.site(), target.accumulator(), method, group, arguments);
            code.ifThen(SqlValue.anyNull(arguments).not(), () -> code.execute(call));
          }
        });
    return kernel;
  }

  private static Term fillArray(
      KernelBuilder<?> kernel, MethodBuilder code, Term rows, Expression expression) {
    Class<?> column;
    Class<?> element;
    if (expression.type().isFloating()) {
      column = DoubleColumn.class;
      element = double.class;
    } else {
      int bits = kernel.widths().of(expression);
      column =
          bits <= Byte.SIZE
              ? ByteColumn.class
              : bits <= Integer.SIZE ? IntColumn.class : LongColumn.class;
      element = bits <= Byte.SIZE ? byte.class : bits <= Integer.SIZE ? int.class : long.class;
    }
    Term count = code.invariant(rows.call(int.class, "count"));
    Term values = code.declare(Term.newArray(element, count));
    Term[] validity = {Term.NULL};
    kernel.forEachRow(
        code,
        rows,
        row -> {
          SqlValue value = row.write(expression);
          code.ifThenElse(
              value.isNull(),
              () -> {
                validity[0] =
                    code.invariant(Term.callStatic(long[].class, Bits.class, "allSet", count));
                code.execute(
                    Term.callStatic(void.class, Bits.class, "clear", validity[0], row.position()));
              },
              () -> code.assign(values.element(row.position()), value.term()));
        });
    return Term.construct(column, values, count, validity[0]);
  }

  private static Term fillBuilder(
      KernelBuilder<?> kernel, MethodBuilder code, Term rows, Term limit, Expression expression) {
    boolean text = expression.type().storage() == DataType.Storage.TEXT;
    Term count = rows.call(int.class, "count");
    Term builder =
        code.declare(
            text
                ? limit.call(TextBuilder.class, "newBuilder", count)
                : Term.construct(IntegerBuilder.class, count));
    kernel.forEachRow(
        code,
        rows,
        row -> {
          SqlValue value = row.write(expression);
          Term append =
              text
                  ? value.term().call(void.class, "appendTo", builder)
                  : builder.call(void.class, "append", value.term());
          code.ifThenElse(
              value.isNull(),
              () -> code.execute(builder.call(void.class, "appendNull")),
              () -> code.execute(append));
        });
    return builder.cast(ColumnBuilder.class).call(Column.class, "build");
  }

  /**
   * Calls the overload that takes the arguments in their cheapest forms, or one that takes none.
   */
  private static Term feed(
      Site site, Accumulator accumulator, String method, Term group, List<SqlValue> arguments) {
    Class<?>[] forms =
        Stream.of(accumulator.getClass().getMethods())
            .filter(candidate -> candidate.getName().equals(method))
            .map(Method::getParameterTypes)
            .filter(parameters -> parameters.length == 1 || accepts(parameters, arguments))
            .min(
                Comparator.<Class<?>[]>comparingInt(parameters -> -parameters.length)
                    .thenComparingLong(
                        parameters -> Stream.of(parameters).filter(Int128.class::equals).count()))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        accumulator.getClass() + " has no fitting " + method));
    Term[] terms = new Term[forms.length];
    Arrays.setAll(terms, i -> i == 0 ? group : arguments.get(i - 1).as(forms[i]));
    return site.object(accumulator.getClass(), accumulator).call(void.class, method, terms);
  }

  private static boolean accepts(Class<?>[] parameters, List<SqlValue> arguments) {
    return parameters.length == arguments.size() + 1
        && IntStream.range(0, arguments.size())
            .allMatch(
                i -> {
                  Class<?> given = arguments.get(i).term().type();
                  Class<?> wanted = parameters[i + 1];
                  return wanted == given
                      || (given == long.class
                          && (wanted == boolean.class || wanted == Int128.class));
                });
  }
}
