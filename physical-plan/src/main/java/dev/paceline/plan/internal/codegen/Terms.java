package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;

/** The simple kinds of term, each with its Java text beside its bytecode and its meaning. */
final class Terms {
  private Terms() {}

  /** An int, a long, or the null reference. */
  static final class Constant extends Term {
    private final long value;

    Constant(Class<?> type, long value) {
      super(type);
      this.value = value;
    }

    @Override
    void writeTo(StringBuilder source) {
      if (type() == long.class) {
        source.append('(').append(value).append("L)");
      } else if (type() == int.class) {
        source.append(value);
      } else {
        source.append("null");
      }
    }

    @Override
    void emit(Bytecode code) {
      if (type() == long.class) {
        code.lconst(value);
      } else if (type() == int.class) {
        code.iconst((int) value);
      } else {
        code.aconst(null);
      }
    }

    @Override
    long primitive() {
      return value;
    }

    @Override
    @Nullable Object reference() {
      return null;
    }
  }

  static final class Cast extends Term {
    private final Term operand;

    Cast(Class<?> type, Term operand) {
      super(type);
      this.operand = operand;
    }

    @Override
    void writeTo(StringBuilder source) {
      operand.writeTo(source.append("((").append(nameOf(type())).append(") "));
      source.append(')');
    }

    @Override
    void emit(Bytecode code) {
      operand.emit(code);
      code.convert(operand.type(), type());
    }

    @Override
    long primitive() {
      return Primitives.convert(operand.type(), type(), operand.primitive());
    }

    @Override
    @Nullable Object reference() {
      return type().cast(operand.reference());
    }
  }

  /** A boolean as the int 0 or 1, or such an int as a boolean. */
  static final class Truth extends Term {
    private final Term operand;

    Truth(Term operand) {
      super(operand.type() == boolean.class ? int.class : boolean.class);
      this.operand = operand;
    }

    Term operand() {
      return operand;
    }

    @Override
    void writeTo(StringBuilder source) {
      operand.writeTo(source.append('('));
      source.append(type() == int.class ? " ? 1 : 0)" : " != 0)");
    }

    @Override
    void emit(Bytecode code) {
      if (type() == int.class) {
        operand.emit(code);
      } else {
        code.pushOutcome(this);
      }
    }

    @Override
    void jumpUnless(Bytecode code, Label target) {
      operand.jumpUnless(code, target);
    }

    @Override
    long primitive() {
      return operand.primitive() != 0 ? 1 : 0;
    }
  }

  static final class IsNull extends Term {
    private final Term operand;

    IsNull(Term operand) {
      super(boolean.class);
      this.operand = operand;
    }

    @Override
    void writeTo(StringBuilder source) {
      operand.writeTo(source.append('('));
      source.append(" == null)");
    }

    @Override
    void emit(Bytecode code) {
      code.pushOutcome(this);
    }

    @Override
    void jumpUnless(Bytecode code, Label target) {
      operand.emit(code);
      code.ifnonnull(target);
    }

    @Override
    long primitive() {
      return operand.reference() == null ? 1 : 0;
    }
  }

  static final class AtMost extends Term {
    private final Term left;
    private final Term right;

    AtMost(Term left, Term right) {
      super(boolean.class);
      this.left = left;
      this.right = right;
    }

    @Override
    void writeTo(StringBuilder source) {
      left.writeTo(source.append('('));
      right.writeTo(source.append(" <= "));
      source.append(')');
    }

    @Override
    void emit(Bytecode code) {
      code.pushOutcome(this);
    }

    @Override
    void jumpUnless(Bytecode code, Label target) {
      code.push(left, long.class);
      code.push(right, long.class);
      code.lcmp();
      code.ifgt(target);
    }

    @Override
    long primitive() {
      return left.primitive() <= right.primitive() ? 1 : 0;
    }
  }

  static final class NewArray extends Term {
    private final Term length;

    NewArray(Class<?> element, Term length) {
      super(element.arrayType());
      this.length = length;
    }

    @Override
    void writeTo(StringBuilder source) {
      length.writeTo(source.append("new ").append(nameOf(type().componentType())).append('['));
      source.append(']');
    }

    @Override
    void emit(Bytecode code) {
      length.emit(code);
      code.newarray(Type.getType(type().componentType()));
    }

    @Override
    Object reference() {
      return Array.newInstance(type().componentType(), (int) length.primitive());
    }
  }

  static final class Length extends Term {
    private final Term array;

    Length(Term array) {
      super(int.class);
      this.array = array;
    }

    @Override
    void writeTo(StringBuilder source) {
      array.writeTo(source);
      source.append(".length");
    }

    @Override
    void emit(Bytecode code) {
      array.emit(code);
      code.arraylength();
    }

    @Override
    long primitive() {
      return Array.getLength(array.reference());
    }
  }

  /** An element of an array. {@link Array}'s accessors are native calls, and far slower. */
  static final class Element extends Term {
    private final Term array;
    private final Term index;

    Element(Term array, Term index) {
      super(requireNonNull(array.type().componentType(), "not an array"));
      this.array = array;
      this.index = index;
    }

    @Override
    void writeTo(StringBuilder source) {
      array.writeTo(source);
      index.writeTo(source.append('['));
      source.append(']');
    }

    @Override
    void emit(Bytecode code) {
      array.emit(code);
      index.emit(code);
      code.aload(Type.getType(type()));
    }

    @Override
    void emitAssignment(Bytecode code, Term value) {
      array.emit(code);
      index.emit(code);
      value.emit(code);
      code.astore(Type.getType(type()));
    }

    @Override
    long primitive() {
      Object values = requireNonNull(array.reference());
      int at = (int) index.primitive();
      if (values instanceof int[] ints) {
        return ints[at];
      } else if (values instanceof long[] longs) {
        return longs[at];
      } else if (values instanceof short[] shorts) {
        return shorts[at];
      } else if (values instanceof byte[] bytes) {
        return bytes[at];
      }
      return Double.doubleToRawLongBits(((double[]) values)[at]);
    }

    @Override
    @Nullable Object reference() {
      return ((Object[]) requireNonNull(array.reference()))[(int) index.primitive()];
    }

    @Override
    void assign(Term value) {
      Object values = requireNonNull(array.reference());
      int at = (int) index.primitive();
      long stored = value.primitive();
      if (values instanceof int[] ints) {
        ints[at] = (int) stored;
      } else if (values instanceof long[] longs) {
        longs[at] = stored;
      } else if (values instanceof short[] shorts) {
        shorts[at] = (short) stored;
      } else if (values instanceof byte[] bytes) {
        bytes[at] = (byte) stored;
      } else {
        ((double[]) values)[at] = Double.longBitsToDouble(stored);
      }
    }
  }
}
