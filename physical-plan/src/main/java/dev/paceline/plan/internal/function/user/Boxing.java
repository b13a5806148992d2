package dev.paceline.plan.internal.function.user;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.aggregate.Sortable;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a kernel's values and the objects of a user's function.
 *
 * <p>So that one Java method serves every signature, each argument travels in its {@link Sortable}
 * form as a long and a text, of which one is a dummy.
 */
public record Boxing(String name, List<DataType> parameters, DataType result)
    implements Serializable {
  public static final int MAX_PARAMETERS = 4;

  public Boxing {
    parameters = List.copyOf(parameters);
    if (parameters.size() > MAX_PARAMETERS) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "%s has %d parameters, but a function written in Java may have at most %d."
              .formatted(name, parameters.size(), MAX_PARAMETERS));
    }
  }

  /** A long and a text for each possible parameter. */
  List<Expression> operands(List<Expression> arguments) {
    List<Expression> operands = new ArrayList<>();
    for (int i = 0; i < MAX_PARAMETERS; i++) {
      Expression encoded = i < arguments.size() ? Sortable.encode(arguments.get(i)) : Literal.of(0);
      boolean isText = encoded.type().equals(DataType.VARCHAR);
      operands.add(isText ? Literal.of(0) : encoded);
      operands.add(isText ? encoded : Literal.of(""));
    }
    return operands;
  }

  Object[] box(long a, Text textA, long b, Text textB, long c, Text textC, long d, Text textD) {
    Object[] arguments = new Object[parameters.size()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] =
          switch (i) {
            case 0 -> box(parameters.get(i), a, textA);
            case 1 -> box(parameters.get(i), b, textB);
            case 2 -> box(parameters.get(i), c, textC);
            default -> box(parameters.get(i), d, textD);
          };
    }
    return arguments;
  }

  /** The same from a row of a batch of {@link #operands}. */
  Object[] box(Batch operands, int row) {
    Object[] arguments = new Object[parameters.size()];
    for (int i = 0; i < arguments.length; i++) {
      long number = ((IntegerColumn) operands.column(2 * i)).getLong(row);
      Object text =
          requireNonNull(JavaValues.get(operands.column(2 * i + 1), DataType.VARCHAR, row));
      arguments[i] = box(parameters.get(i), number, Text.of((String) text));
    }
    return arguments;
  }

  void append(ColumnBuilder results, @Nullable Object value) {
    if (value == null || !(results instanceof IntegerBuilder integers)) {
      JavaValues.append(results, result, value);
    } else if (result.isDecimal()) {
      integers.append(Numerics.fromDecimal((BigDecimal) value, result));
    } else {
      integers.append(toLong(value));
    }
  }

  private static Object box(DataType type, long number, Text text) {
    return switch (type.kind()) {
      case VARCHAR -> text.toString();
      case DOUBLE -> Numerics.fromOrderedBits(number);
      case REAL -> (float) Numerics.fromOrderedBits(number);
      default ->
          type.mayExceedLong()
              ? Sortable.toWide(text).toDecimal(type.scale())
              : JavaValues.fromLong(type, number);
    };
  }

  /** A result of an integral type other than DECIMAL, checked against its range. */
  long toLong(Object value) {
    return Numerics.within(Int128.of(JavaValues.toLong(result, value)), result).low();
  }

  QueryException failure(Exception cause) {
    return new QueryException(
        ErrorCode.INVALID_ARGUMENT, "The function " + name + " failed: " + cause, cause);
  }
}
