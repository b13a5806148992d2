package dev.paceline.plan.internal.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.plan.internal.function.user.UserAggregate;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.rdd.RddContext;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FunctionRegistryTest {
  private static final FunctionRegistry BUILT_IN = FunctionRegistry.builtIn();
  private static final RddContext CONTEXT = RddContext.local(2);
  private static final DuckDb DUCK_DB = new DuckDb();

  @AfterAll
  static void close() throws SQLException {
    CONTEXT.close();
    DUCK_DB.close();
  }

  private static Expression bind(String text) {
    return SampleTable.notation(text).expression();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          lenght('a'); UNKNOWN_FUNCTION; Did you mean "length"
          upper(1); TYPE_MISMATCH; upper cannot take (INTEGER). Add a cast or change the arguments to fit upper(text VARCHAR)
          sum(i); INVALID_QUERY; sum cannot be used here
          "+"(s, s); TYPE_MISMATCH; Use || to join texts
          "+"(ts, 1); TYPE_MISMATCH; cannot take TIMESTAMP and INTEGER
          "="(d, i); TYPE_MISMATCH; A comparison cannot mix DATE and BIGINT
          coalesce(i, s); TYPE_MISMATCH; coalesce cannot mix BIGINT and VARCHAR
          year(s); TYPE_MISMATCH; read text with strptime
          d::INTEGER; TYPE_MISMATCH; Use epoch
          "//"(1, 0); DIVISION_BY_ZERO; nullif(divisor, 0)
          abs(-2147483648); OUT_OF_RANGE; abs is out of range for INTEGER
          '12x'::INTEGER; INVALID_CAST; Cannot read '12x' as INTEGER. Use TRY_CAST
          '1e9999'::BIGINT; OUT_OF_RANGE; out of range for BIGINT
          '31/01/2020'::DATE; INVALID_DATETIME; Use strptime
          'soon'::INTERVAL; INVALID_DATETIME; Cannot read 'soon' as an interval
          date_part('yeer', d); INVALID_ARGUMENT; 'yeer' is not a part of a date. The parts are
          "+"('2020-01-01'::DATE, to_years(300000)); OUT_OF_RANGE; dates run from the year 1
          strftime('2020-01-01'::DATE, '%Q'); INVALID_ARGUMENT; has no field at character 1
          strptime('x', '%Y'); INVALID_DATETIME; Cannot read 'x' with the format '%Y'
          to_char('2020-01-01'::DATE, 'YYYY-Q'); NOT_SUPPORTED; The field Q
          like('a', 'a!', '!'); INVALID_ARGUMENT; ends with its escape character
          regexp_matches('a', '(a'); INVALID_ARGUMENT; missing closing )
          regexp_matches('a', '((a{999}){999}){999}'); LIMIT_EXCEEDED; too large
          regexp_matches('a', repeat('(', 5000)); LIMIT_EXCEEDED; at most 100 deep
          regexp_replace('a', 'a', '\\1'); INVALID_ARGUMENT; a group from 0 to 0
          repeat('ab', 2000000000); LIMIT_EXCEEDED; more than 64 MB
          lpad('a', 2000000000, 'é'); LIMIT_EXCEEDED; more than 64 MB
          levenshtein(repeat('a', 10001), 'a'); LIMIT_EXCEEDED; 10,000 characters
          printf('%d %d', 1); INVALID_ARGUMENT; at character 4 of the format '%d %d' has no value
          printf(s, 1); INVALID_ARGUMENT; must be a constant
          quantile_cont(x, 50); INVALID_ARGUMENT; must be from 0 to 1
          chr(55296); INVALID_ARGUMENT; no character has that code point
          """)
  void refusesWithAdvice(String expression, ErrorCode code, String message) {
    assertThatThrownBy(() -> Evaluator.evaluate(bind(expression)))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(QueryException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5 minutes", "1.5 hours", "2 days 3 hours", "1 week", "-3 days", "1h 30m", "02:03:04.5",
            "-01:30:00",
        "10", "2 years", "1.5 years", "1 year 2 mons", "3 days ago", "1 quarter", "250 ms",
            "0.5 months"
      })
  void readsIntervalsAsDuckDbDoes(String text) {
    assertThat(ValueText.format(Casts.interval(text).value()))
        .isEqualTo(DUCK_DB.query("SELECT '" + text + "'::INTERVAL::VARCHAR").get(0).get(0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "generate_series(5)",
        "range(5)",
        "range(3, 3)",
        "generate_series(10, -7, -4)",
        "range(0, 10000, 7)",
        "generate_series(1, 0)",
        "range(1, NULL)",
        "generate_series('9223372036854775800'::BIGINT, '9223372036854775807'::BIGINT, 7)",
        "generate_series('2020-01-31'::DATE, '2020-06-01'::DATE, '1 month'::INTERVAL)",
        "range('2020-01-01'::TIMESTAMP, '2020-01-02'::TIMESTAMP, '90 minutes'::INTERVAL)"
      })
  void seriesAgreeWithDuckDb(String call) {
    Notation notation = SampleTable.notation(call);
    assertThat(SampleTable.run(CONTEXT, Series.of(notation.name(), notation.arguments()), 3))
        .map(row -> List.of(ValueText.format(row.get(0))))
        .isEqualTo(DUCK_DB.query("SELECT v::VARCHAR FROM " + call + " series(v)"));
  }

  @Test
  void aDateColumnIsComparedWithAComputedMidnightAsItIsStored() {
    assertThat(bind("\"<\"(d, \"-\"('1998-12-01'::DATE, '90 days'::INTERVAL))").operands())
        .containsExactly(
            SampleTable.column("d"), new Literal(DataType.DATE, LocalDate.of(1998, 9, 2)));
  }

  @Test
  void aQuotedNumberKeepsAllItsDigitsBesideADecimal() {
    assertThat(Evaluator.evaluate(bind("\"<\"(1.5, '1.54')"))).isEqualTo(Literal.TRUE);
    assertThat(Evaluator.evaluate(bind("\"<\"(1.5, '1000000')"))).isEqualTo(Literal.TRUE);
  }

  @Test
  void aParameterTakesTheTypeOfWhatItMeets() {
    assertThat(bind("\"=\"(d, ?)").operands()).contains(new Parameter(0, DataType.DATE));
    assertThat(bind("left(s, ?)").operands()).contains(new Parameter(0, DataType.BIGINT));
  }

  @Test
  void tryCastSparesOnlyItsOwnStep() {
    assertThat(Evaluator.evaluate(Casts.tryCast(Literal.of("x"), DataType.DATE)).value()).isNull();
    assertThat(Evaluator.evaluate(Casts.tryCast(Literal.of(300), DataType.TINYINT)).value())
        .isNull();
    assertThatThrownBy(
            () -> Evaluator.evaluate(Casts.tryCast(bind("'x'::INTEGER"), DataType.TINYINT)))
        .hasMessageContaining("Cannot read 'x'");
  }

  @Test
  void nowIsTheSameForAllRowsOfARun() {
    PlanNode plan =
        new Project(
            Series.of("range", List.of(Literal.of(10_000))),
            List.of(bind("now()")),
            List.of("now"));
    assertThat(new HashSet<>(SampleTable.run(CONTEXT, plan, 3))).hasSize(1);
  }

  @Test
  void callsAUsersFunctionWithObjects() {
    List<DataType> types =
        List.of(DataType.VARCHAR, DataType.DOUBLE, DataType.decimal(38, 1), DataType.DATE);
    FunctionRegistry registry =
        BUILT_IN
            .withScalar("Show", types, DataType.VARCHAR, Arrays::toString)
            .withScalar(
                "show",
                List.of(DataType.INTEGER),
                DataType.INTEGER,
                values -> 6 / (Integer) values[0]);
    Function<String, Object> value =
        text ->
            Evaluator.evaluate(new Notation(registry, text, SampleTable::column).expression())
                .value();
    assertThat(value.apply("SHOW('é', -2, 1.5, '2020-01-02')"))
        .isEqualTo("[é, -2.0, 1.5, 2020-01-02]");
    assertThat(value.apply("show(2)")).isEqualTo(3);
    assertThat(value.apply("show(NULL)")).isNull();
    assertThatThrownBy(() -> value.apply("show(0)"))
        .hasMessageContaining("The function show failed");
    assertThat(BUILT_IN.kindOf("show")).isEmpty();
    assertThatThrownBy(() -> BUILT_IN.withScalar("abs", List.of(), DataType.INTEGER, values -> 1))
        .hasMessageContaining("built-in");
  }

  @Test
  void runsAUsersAggregate() {
    UserAggregate squares =
        () ->
            new UserAggregate.State() {
              private long sum;

              @Override
              public void add(Object[] arguments) {
                sum += (Long) arguments[0] * (Long) arguments[0];
              }

              @Override
              public Object result() {
                return sum;
              }
            };
    PlanNode numbers = Series.of("generate_series", List.of(Literal.of(10)));
    AggregateFormula formula =
        BUILT_IN
            .withAggregate("squares", List.of(DataType.BIGINT), DataType.BIGINT, squares)
            .bindAggregate("squares", List.of(ColumnRef.of(numbers.schema(), 0)));
    assertThat(
            SampleTable.run(
                CONTEXT, Aggregate.of(numbers, List.of(), List.of(formula), List.of("s")), 3))
        .containsExactly(List.of(385L));
  }
}
