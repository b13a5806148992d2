package dev.paceline.plan.internal.codegen;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** One of Java's binary operators, on ints, longs or doubles. */
final class Binary extends Term {
  private enum Operator {
    ADD(Opcodes.IADD),
    SUBTRACT(Opcodes.ISUB),
    MULTIPLY(Opcodes.IMUL),
    AND(Opcodes.IAND),
    OR(Opcodes.IOR),
    XOR(Opcodes.IXOR),
    SHIFT_RIGHT(Opcodes.IUSHR);

    private final int opcodeForInts;

    Operator(int opcodeForInts) {
      this.opcodeForInts = opcodeForInts;
    }
  }

  private final Term left;
  private final String symbol;
  private final Operator operator;
  private final Term right;

  Binary(Term left, String symbol, Term right) {
    super(left.type());
    this.left = left;
    this.symbol = symbol;
    this.right = right;
    operator =
        switch (symbol) {
          case "+" -> Operator.ADD;
          case "-" -> Operator.SUBTRACT;
          case "*" -> Operator.MULTIPLY;
          case "&" -> Operator.AND;
          case "|" -> Operator.OR;
          case "^" -> Operator.XOR;
          case ">>>" -> Operator.SHIFT_RIGHT;
          default -> throw new IllegalArgumentException("Unknown operator " + symbol);
        };
    if (right.type() != type() && !(type() == long.class && right.type() == int.class)) {
      throw new IllegalArgumentException(this + " mixes " + type() + " and " + right.type());
    }
  }

  @Override
  void writeTo(StringBuilder source) {
    left.writeTo(source.append('('));
    right.writeTo(source.append(' ').append(symbol).append(' '));
    source.append(')');
  }

  @Override
  void emit(Bytecode code) {
    left.emit(code);
    code.push(right, operator == Operator.SHIFT_RIGHT ? int.class : type());
    code.visitInsn(Type.getType(type()).getOpcode(operator.opcodeForInts));
  }

  @Override
  long primitive() {
    long a = left.primitive();
    long b = right.primitive();
    if (type() == double.class) {
      return Double.doubleToRawLongBits(
          onDoubles(Double.longBitsToDouble(a), Double.longBitsToDouble(b)));
    }
    boolean isInt = type() == int.class;
    long result =
        switch (operator) {
          case ADD -> a + b;
          case SUBTRACT -> a - b;
          case MULTIPLY -> a * b;
          case AND -> a & b;
          case OR -> a | b;
          case XOR -> a ^ b;
          case SHIFT_RIGHT -> isInt ? (int) a >>> b : a >>> b;
        };
    return isInt ? (int) result : result;
  }

  private double onDoubles(double a, double b) {
    return switch (operator) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      default -> throw new IllegalStateException(symbol + " does not apply to doubles");
    };
  }
}
