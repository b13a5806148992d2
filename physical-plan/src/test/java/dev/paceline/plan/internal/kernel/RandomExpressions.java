package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Try;
import dev.paceline.plan.internal.testing.RandomData;
import java.util.List;
import java.util.stream.Stream;

/** Random well-typed expressions over one column of each of some types. */
final class RandomExpressions {
  static final List<DataType> EXACT =
      List.of(
          DataType.TINYINT,
          DataType.INTEGER,
          DataType.BIGINT,
          DataType.decimal(5, 2),
          DataType.decimal(18, 2),
          DataType.decimal(19, 0),
          DataType.decimal(38, 0),
          DataType.decimal(38, 2),
          DataType.decimal(38, 22));
  static final List<DataType> TYPES =
      Stream.concat(EXACT.stream(), Stream.of(DataType.BOOLEAN, DataType.DOUBLE, DataType.VARCHAR))
          .toList();

  private final RandomData random;

  RandomExpressions(RandomData random) {
    this.random = random;
  }

  Expression of(DataType type, int depth) {
    int kind = depth == 0 ? random.below(3) : 2 + random.below(10);
    if (kind <= 2) {
      return kind == 0
          ? new Literal(type, random.values(type, 1).get(0))
          : new ColumnRef(TYPES.indexOf(type), type, true);
    } else if (kind == 3) {
      return new Coalesce(several(type, depth - 1));
    } else if (kind == 4 || type.equals(DataType.VARCHAR)) {
      return new Case(
          several(type, depth - 1).stream()
              .map(result -> new Case.Branch(of(DataType.BOOLEAN, depth - 1), result))
              .toList(),
          of(type, depth - 1));
    }
    return type.equals(DataType.BOOLEAN) ? condition(depth - 1) : number(type, depth - 1);
  }

  private Expression condition(int depth) {
    DataType type = random.oneOf(TYPES);
    return switch (random.below(7)) {
      case 0 -> new Not(of(DataType.BOOLEAN, depth));
      case 1 -> new IsNull(of(type, depth));
      case 2 ->
          new InList(
              of(type, depth),
              Stream.generate(
                      () -> new Literal(type, random.value(type, random.oneOf(List.of(2, 126)))))
                  .limit(random.oneOf(List.of(0, 2, 12)))
                  .toList());
      case 3, 4 ->
          new Logical(
              random.oneOf(List.of(Logical.Operator.values())), several(DataType.BOOLEAN, depth));
      default ->
          new Comparison(
              random.oneOf(List.of(Comparison.Operator.values())),
              of(type, depth),
              of(storedLike(type), depth));
    };
  }

  private Expression number(DataType type, int depth) {
    Expression number;
    if (random.below(3) == 0) {
      number = new NumericCast(of(random.oneOf(EXACT), depth), type);
    } else {
      Arithmetic.Operator operator = random.oneOf(List.of(Arithmetic.Operator.values()));
      DataType right =
          operator == Arithmetic.Operator.MULTIPLY && !type.isFloating() ? DataType.BIGINT : type;
      number =
          new Arithmetic(operator, of(storedLike(type), depth), of(storedLike(right), depth), type);
    }
    return random.below(2) == 0 ? new Try(number) : number;
  }

  private DataType storedLike(DataType type) {
    return type.isExactNumeric()
        ? random.oneOf(EXACT.stream().filter(other -> other.scale() == type.scale()).toList())
        : type;
  }

  private List<Expression> several(DataType type, int depth) {
    boolean many = random.below(12) == 0;
    return Stream.generate(() -> of(type, many ? Math.min(depth, 1) : depth))
        .limit(many ? 20 : 1 + random.below(3))
        .toList();
  }
}
