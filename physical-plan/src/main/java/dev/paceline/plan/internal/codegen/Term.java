package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * A Java expression and its type. It can be written as source, which people read and by which a
 * class is found again, and it can be evaluated or emitted as bytecode. No term is made from a
 * user's text or values: those reach generated code as constants in arrays.
 */
public abstract class Term {
  @SuppressWarnings("ClassInitializationDeadlock") // Only this class makes constants.
  public static final Term NULL = new Terms.Constant(Object.class, 0);

  private final Class<?> type;

  Term(Class<?> type) {
    this.type = type;
  }

  public static Term of(int value) {
    return new Terms.Constant(int.class, value);
  }

  public static Term of(long value) {
    return new Terms.Constant(long.class, value);
  }

  public static Term callStatic(Class<?> result, Class<?> owner, String method, Term... arguments) {
    return new Invocation(result, owner, null, method, List.of(arguments));
  }

  public static Term construct(Class<?> type, Term... arguments) {
    return new Invocation(type, type, null, Invocation.CONSTRUCTOR, List.of(arguments));
  }

  public static Term newArray(Class<?> element, Term length) {
    return new Terms.NewArray(element, length);
  }

  public final Class<?> type() {
    return type;
  }

  public final Term call(Class<?> result, String method, Term... arguments) {
    return new Invocation(result, type, this, method, List.of(arguments));
  }

  public final Term element(Term index) {
    return new Terms.Element(this, index);
  }

  public final Term length() {
    return new Terms.Length(this);
  }

  public final Term cast(Class<?> target) {
    return target == type ? this : new Terms.Cast(target, this);
  }

  /** Applies a binary operator that gives this term's type. */
  public final Term apply(String operator, Term other) {
    return new Binary(this, operator, other);
  }

  /** Compares two longs. */
  public final Term isAtMost(Term other) {
    return new Terms.AtMost(this, other);
  }

  public final Term plus(Term other) {
    return apply("+", other);
  }

  abstract void writeTo(StringBuilder source);

  /** Emits the instructions that push the value. */
  abstract void emit(Bytecode code);

  /** Emits a jump that is taken if this boolean is false. */
  void jumpUnless(Bytecode code, Label target) {
    emit(code);
    code.ifeq(target);
  }

  /** Emits the instructions that store another term's value in this one. */
  void emitAssignment(Bytecode code, Term value) {
    throw new IllegalStateException(this + " cannot be assigned");
  }

  /** Evaluates a term of a primitive type, to the form that {@link Primitives} describes. */
  long primitive() {
    throw new IllegalStateException(this + " is not primitive");
  }

  /** Evaluates a term of any other type. */
  @Nullable Object reference() {
    throw new IllegalStateException(this + " is not a reference");
  }

  /** Evaluates another term and stores it in this one. */
  void assign(Term value) {
    throw new IllegalStateException(this + " cannot be assigned");
  }

  final @Nullable Object boxed() {
    return type.isPrimitive() ? Primitives.box(type, primitive()) : reference();
  }

  @Override
  public final String toString() {
    StringBuilder source = new StringBuilder();
    writeTo(source);
    return source.toString();
  }

  static String nameOf(Class<?> type) {
    return requireNonNull(type.getCanonicalName(), "Generated code cannot name a local class");
  }

  static void writeList(List<? extends Term> terms, StringBuilder source) {
    source.append('(');
    for (int i = 0; i < terms.size(); i++) {
      terms.get(i).writeTo(source.append(i == 0 ? "" : ", "));
    }
    source.append(')');
  }
}
