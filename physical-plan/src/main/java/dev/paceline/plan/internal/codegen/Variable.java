package dev.paceline.plan.internal.codegen;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A local variable, a parameter or a field. Generated methods never recurse, so while they are
 * interpreted each variable can hold its own value.
 */
final class Variable extends Term {
  private final String name;
  private final boolean isField;
  private final boolean isPrimitive;
  private long primitive;
  private @Nullable Object reference;

  static Variable local(Class<?> type, String name) {
    return new Variable(type, name, false);
  }

  static Variable field(Class<?> type, String name) {
    return new Variable(type, name, true);
  }

  private Variable(Class<?> type, String name, boolean isField) {
    super(type);
    this.isField = isField;
    this.name = name;
    isPrimitive = type.isPrimitive();
  }

  String name() {
    return name;
  }

  String descriptor() {
    return Type.getDescriptor(type());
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
  void emit(Bytecode code) {
    if (isField) {
      code.loadThis();
      code.getfield(ClassBuilder.CLASS_NAME, name, descriptor());
    } else {
      code.load(code.slotOf(this), Type.getType(type()));
    }
  }

  @Override
  void emitAssignment(Bytecode code, Term value) {
    if (isField) {
      code.loadThis();
      value.emit(code);
      code.putfield(ClassBuilder.CLASS_NAME, name, descriptor());
    } else {
      value.emit(code);
      code.store(code.slotOf(this), Type.getType(type()));
    }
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
