package dev.paceline.plan.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.paceline.plan.internal.codegen.ClassBuilder;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One kernel in the making: its class, and the constants of the instance that will run. */
final class KernelBuilder<K extends Kernel> {
  private final Class<K> kind;
  private final ClassBuilder source;
  private final Map<Integer, ColumnLayout> layouts;
  private final Widths widths;
  private final Term numbersField;
  private final Term objectsField;
  private final List<Long> numbers = new ArrayList<>();
  private final List<Object> objects = new ArrayList<>();
  private final Map<Integer, Term> columnIndexes = new HashMap<>();

  KernelBuilder(Class<K> kind, Map<Integer, ColumnLayout> layouts) {
    this.kind = kind;
    this.layouts = layouts;
    source = new ClassBuilder(kind);
    numbersField = source.inherited(long[].class, Kernel.NUMBERS);
    objectsField = source.inherited(Object[].class, Kernel.OBJECTS);
    widths = new Widths(layouts);
  }

  ClassBuilder source() {
    return source;
  }

  Widths widths() {
    return widths;
  }

  ColumnLayout layout(int column) {
    return requireNonNull(layouts.get(column));
  }

  Term number(long value) {
    numbers.add(value);
    return numbersField.element(Term.of(numbers.size() - 1));
  }

  Term object(Class<?> type, Object value) {
    objects.add(value);
    return objectsField.element(Term.of(objects.size() - 1)).cast(type);
  }

  Term columnIndex(int column) {
    return columnIndexes.computeIfAbsent(column, index -> number(index).cast(int.class));
  }

  /** Writes a loop over the rows into a method whose first parameter they are. */
  void forEachRow(MethodBuilder code, Term rows, Consumer<ExpressionWriter> body) {
    code.forEach(
        code.invariant(rows.call(int.class, "count")),
        position -> body.accept(new ExpressionWriter(new Site(this, code, rows, position))));
  }

  TieredKernel<K> build() {
    return new TieredKernel<>(
        kind, source, numbers.stream().mapToLong(Long::longValue).toArray(), objects.toArray());
  }
}
