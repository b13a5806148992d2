package dev.paceline.plan.internal.codegen;

import org.jspecify.annotations.Nullable;

/**
 * A local variable, a parameter or a field. Generated methods never recurse, so while they are
 * interpreted each variable can hold its own value.
 */
final class Variable extends Term {
  private final String name;
  private final boolean isPrimitive;
  private long primitive;
  private @Nullable Object reference;

  Variable(Class<?> type, String name) {
    super(type);
    this.name = name;
    isPrimitive = type.isPrimitive();
  }

  void set(long value) {
    primitive = value;
  }

  void set(Object value) {
    reference = value;
  }

  void writeDeclarationTo(StringBuilder source) {
    source.append(nameOf(type())).append(' ').append(name);
  }

  @Override
  void writeTo(StringBuilder source) {
    source.append(name);
  }

  @Override
  long primitive() {
    return primitive;
  }

  @Override
  @Nullable Object reference() {
    return reference;
  }

  @Override
  void assign(Term value) {
    if (isPrimitive) {
      primitive = value.primitive();
    } else {
      reference = value.reference();
    }
  }
}
