package dev.paceline.plan.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.codegen.ClassBuilder;
import dev.paceline.plan.internal.codegen.ClassCompiler;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GeneratedCodeTest {
  private static final DataType MONEY = DataType.decimal(18, 2);

  @Test
  void narrowColumnsWithoutNullsNeedNoChecks() throws IOException {
    Expression price = new ColumnRef(0, MONEY, false);
    Expression discount = new ColumnRef(1, MONEY, false);
    Expression net =
        new Arithmetic(
            Arithmetic.Operator.MULTIPLY,
            price,
            new Arithmetic(
                Arithmetic.Operator.SUBTRACT,
                new Literal(MONEY, new BigDecimal("1.00")),
                discount,
                DataType.decimal(19, 2)),
            DataType.decimal(37, 4));
    Rows rows =
        Rows.of(
            new Batch(
                List.of(new IntColumn(new int[1], 1, null), new ByteColumn(new byte[1], 1, null)),
                1));
    AggregateCall total = Total.of(net);

    String source =
        Templates.accumulating(
                List.of(Literal.of(0), net),
                ColumnLayout.of(rows, new int[] {0, 1}),
                List.of(new Feeder.Target(total.function().newAccumulator(), total.arguments())),
                "add")
            .source()
            .source();

    assertThat(source.replaceAll("dev\\.paceline(\\.[a-z]+)+\\.", ""))
        .isEqualTo(Files.readString(Path.of("src/test/resources/kernels/sum-of-net-price.txt")));
  }

  @Test
  void literalsAndColumnPositionsDoNotChangeTheCode() {
    Rows rows =
        Rows.of(
            new Batch(
                List.of(new IntColumn(new int[1], 1, null), new IntColumn(new int[1], 1, null)),
                1));
    BiFunction<Integer, Integer, Class<?>> classOf =
        (column, bound) ->
            new Specializer<>(
                    List.of(
                        new Comparison(
                            Comparison.Operator.LESS,
                            new ColumnRef(column, DataType.BIGINT, false),
                            Literal.of(bound))),
                    Templates::selecting)
                .kernelFor(rows)
                .getClass();

    try (Tier.Forced forced = Tier.COMPILED.force()) {
      assertThat(classOf.apply(0, 1000)).isSameAs(classOf.apply(1, 2000));
    }
  }

  @Test
  void aShapeIsCompiledOnceItsKernelsHaveMetEnoughRows() {
    int count = TieredKernel.ROWS_THAT_PAY_FOR_COMPILING / 8;
    Rows rows = Rows.of(new Batch(List.of(new ByteColumn(new byte[count], count, null)), count));
    List<Expression> shape = List.of(shapeOfItsOwn(11));

    assertThat(
            IntStream.range(0, 9)
                .mapToObj(task -> new Specializer<>(shape, Templates::projecting).kernelFor(rows))
                .map(GeneratedCodeTest::isCompiled))
        .containsExactly(false, false, false, false, false, false, false, true, true);
  }

  @Test
  void theFirstSliceOfALongColumnIsNotInterpreted() {
    int count = TieredKernel.ROWS_THAT_PAY_FOR_COMPILING;
    Batch batch = new Batch(List.of(new ByteColumn(new byte[count], count, null)), count);

    assertThat(
            new Specializer<>(List.of(shapeOfItsOwn(12)), Templates::projecting)
                .kernelFor(Rows.of(batch, Selection.from(0), Rows.MAX_COUNT)))
        .matches(GeneratedCodeTest::isCompiled);
  }

  /** Shapes are shared by the whole JVM, and no other test nests so many tests for null. */
  private static Expression shapeOfItsOwn(int depth) {
    return depth == 0
        ? new ColumnRef(0, DataType.BIGINT, false)
        : new Not(new IsNull(shapeOfItsOwn(depth - 1)));
  }

  private static boolean isCompiled(Kernel kernel) {
    return kernel.getClass().getClassLoader() != Kernel.class.getClassLoader();
  }

  @Test
  void userTextNeverEntersTheSource() {
    String hostile = "\"); System.exit(1); //";
    Expression test =
        new Comparison(
            Comparison.Operator.EQUAL,
            new ColumnRef(0, DataType.VARCHAR, true),
            Literal.of(hostile));
    Batch batch = Batch.ofRows(List.of(DataType.VARCHAR), List.of(List.of("x"), List.of(hostile)));

    assertThat(codeOf(test, batch).source()).doesNotContain("exit");
    assertThat(
            Model.rows(
                List.of(DataType.BOOLEAN),
                List.of(new Batch(List.of(Evaluator.evaluate(test, batch)), 2))))
        .containsExactly(List.of(false), List.of(true));
  }

  @Test
  void hugeExpressionsGiveOnlySmallMethods() {
    RandomData random = new RandomData(7);
    List<DataType> types = Collections.nCopies(600, MONEY);
    Batch batch =
        new Batch(
            types.stream()
                .map(type -> random.column(type, Arrays.asList(random.value(type, 40), null)))
                .toList(),
            2);
    List<Expression> columns =
        IntStream.range(0, types.size())
            .<Expression>mapToObj(column -> new ColumnRef(column, MONEY, true))
            .toList();
    List<Expression> tests =
        columns.stream()
            .<Expression>map(
                column ->
                    new Comparison(
                        Comparison.Operator.GREATER,
                        column,
                        new Literal(MONEY, BigDecimal.valueOf(1L << 38, 2))))
            .toList();
    Expression choice =
        new Case(
            IntStream.range(0, types.size())
                .mapToObj(i -> new Case.Branch(tests.get(i), columns.get(i)))
                .toList(),
            Literal.nullOf(MONEY));
    Expression sum =
        columns.stream()
            .limit(300)
            .reduce((left, right) -> new Arithmetic(Arithmetic.Operator.ADD, left, right, MONEY))
            .orElseThrow();

    for (Expression expression : List.of(choice, sum, Logical.or(tests), new Coalesce(columns))) {
      assertSmallMethods(codeOf(expression, batch));
      for (Tier tier : List.of(Tier.INTERPRETED, Tier.COMPILED)) {
        try (Tier.Forced forced = tier.force()) {
          Column actual = Evaluator.evaluate(expression, batch);
          List<List<Object>> input = Model.rows(types, List.of(batch));
          for (int row = 0; row < 2; row++) {
            assertThat(JavaValues.get(actual, expression.type(), row))
                .isEqualTo(Model.evaluate(expression, input.get(row)));
          }
        }
      }
    }
  }

  @Test
  void theCostliestNodesGiveOnlySmallMethods() {
    // Each nullable text has a selection of its own, and each list is as long as is unrolled.
    RandomData random = new RandomData(8);
    Vector[] vectors = new Vector[256];
    List<Expression> tests = new ArrayList<>();
    for (int i = 0; i < vectors.length; i += 2) {
      vectors[i] =
          new Vector(
              random.column(DataType.VARCHAR, Arrays.asList("a", null)), Selection.of(new int[1]));
      vectors[i + 1] =
          new Vector(
              random.column(DataType.BIGINT, Arrays.asList(1L << 40, null)),
              Selection.of(new int[1]));
      tests.add(
          new Comparison(
              Comparison.Operator.NOT_DISTINCT,
              new ColumnRef(i, DataType.VARCHAR, true),
              Literal.of("b")));
      tests.add(
          new InList(
              new ColumnRef(i + 1, DataType.BIGINT, true),
              LongStream.range(0, 8).mapToObj(Literal::of).toList()));
    }
    Map<Integer, ColumnLayout> layouts =
        ColumnLayout.of(new Rows(vectors, 1), IntStream.range(0, vectors.length).toArray());
    List<Expression> texts = IntStream.range(0, 128).mapToObj(i -> tests.get(2 * i)).toList();

    for (List<Expression> operands : List.of(tests, texts)) {
      Expression any = Logical.or(operands);
      assertSmallMethods(Templates.selecting(List.of(any), layouts).source());
      assertSmallMethods(Templates.projecting(List.of(new Coalesce(operands)), layouts).source());
    }
  }

  private static ClassBuilder codeOf(Expression expression, Batch batch) {
    return Templates.projecting(
            List.of(expression),
            ColumnLayout.of(Rows.of(batch), Expressions.columns(expression).stream().toArray()))
        .source();
  }

  private static void assertSmallMethods(ClassBuilder code) {
    assertThat(ClassCompiler.longestMethod(code)).isBetween(1, ClassCompiler.MAX_METHOD_BYTES);
  }
}
