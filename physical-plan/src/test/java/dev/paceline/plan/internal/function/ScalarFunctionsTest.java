package dev.paceline.plan.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.kernel.Tier;
import dev.paceline.plan.internal.vector.Rows;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs {@code functions/scalars.txt} against DuckDB, over columns and again over literals. */
class ScalarFunctionsTest {
  private static final DuckDb DUCK_DB = new DuckDb();
  private static final Map<String, Values> COLUMNS = new HashMap<>();

  private record Values(DataType type, List<Object> objects, String sql) {}

  @AfterAll
  static void close() throws SQLException {
    DUCK_DB.close();
  }

  @TestFactory
  Stream<DynamicTest> agreesWithDuckDb() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/functions/scalars.txt"));
    lines.stream().filter(line -> line.startsWith("column ")).forEach(ScalarFunctionsTest::declare);
    return lines.stream()
        .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith("column "))
        .map(line -> DynamicTest.dynamicTest(line, () -> check(line.split(" => ", -1))));
  }

  private static void declare(String line) {
    List<String> words = List.of(line.substring(0, line.indexOf(": ")).split(" ", -1));
    List<String> texts = List.of(line.substring(line.indexOf(": ") + 2).split("\\|", -1));
    String typeName = words.get(words.size() - 1);
    DataType type =
        typeName.equals("INTERVAL") ? Casts.interval(texts.get(0)).type() : Notation.type(typeName);
    List<Object> objects = new ArrayList<>();
    StringJoiner rows = new StringJoiner(", ", "(VALUES ", ", (" + texts.size() + ", NULL))");
    for (String text : texts) {
      rows.add("(%d, '%s'::%s)".formatted(objects.size(), text, typeName));
      objects.add(parse(type, text));
    }
    objects.add(null);
    words
        .subList(1, words.size() - 1)
        .forEach(name -> COLUMNS.put(name, new Values(type, objects, rows.toString())));
  }

  private static Object parse(DataType type, String text) {
    return switch (type.kind()) {
      case BOOLEAN -> Boolean.valueOf(text);
      case DECIMAL -> new BigDecimal(text);
      case REAL -> Float.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case VARCHAR -> text;
      case DATE -> LocalDate.parse(text);
      case TIME -> LocalTime.parse(text);
      case TIMESTAMP -> LocalDateTime.parse(text.replace(' ', 'T'));
      case INTERVAL_MONTHS, INTERVAL_MICROS -> Casts.interval(text).value();
      default -> JavaValues.fromLong(type, Long.parseLong(text));
    };
  }

  private static void check(String[] spellings) {
    List<String> names = new ArrayList<>();
    Expression expression =
        bind(
            spellings[0],
            name -> {
              if (!names.contains(name)) {
                names.add(name);
              }
              return new ColumnRef(names.indexOf(name), COLUMNS.get(name).type, true);
            });
    List<DataType> types = names.stream().map(name -> COLUMNS.get(name).type).toList();
    Projector projector = new Projector(expression);
    List<String> differences = new ArrayList<>();
    List<List<String>> expected = DUCK_DB.query(select(spellings[spellings.length - 1], names));
    for (List<String> answer : expected) {
      List<Object> row = new ArrayList<>();
      names.forEach(
          name ->
              row.add(COLUMNS.get(name).objects.get(Integer.parseInt(answer.get(2 + row.size())))));
      Object actual = valueOrNull(projector, expression.type(), Batch.ofRows(types, List.of(row)));
      if (!DuckDb.agrees(actual, answer.get(0))) {
        differences.add(row + " gives " + actual + ", not " + answer.get(0));
      }
      Optional<Literal> folded = folded(spellings[0], names, row);
      if (folded.isPresent()
          && folded.get().type().equals(expression.type())
          && !Objects.equals(folded.get().value(), actual)) {
        differences.add(row + " gives " + actual + " but folds to " + folded.get().value());
      }
    }
    assertThat(differences.stream().limit(4)).as(spellings[0]).isEmpty();
    assertThat(expected)
        .as("a value from " + spellings[0])
        .anyMatch(answer -> answer.get(0) != null);
    assertThat(family(expression.type().toString()))
        .as(spellings[0])
        .isEqualTo(family(expected.get(0).get(1)));
  }

  private static Expression bind(String text, Function<String, Expression> columns) {
    return new Notation(FunctionRegistry.builtIn(), text, columns).expression();
  }

  private static String select(String sql, List<String> names) {
    return "SELECT try(%s)::VARCHAR, typeof(%1$s)%s FROM (VALUES (0)) one%s"
        .formatted(
            sql,
            names.stream().map(name -> ", " + name + "_at").collect(Collectors.joining()),
            names.stream()
                .map(name -> ", %s %s_values(%2$s_at, %2$s)".formatted(COLUMNS.get(name).sql, name))
                .collect(Collectors.joining()));
  }

  /** Columns go through compiled code, and folded constants through the interpreter. */
  private static Object valueOrNull(Projector projector, DataType type, Batch row) {
    try (Tier.Forced forced = Tier.COMPILED.force()) {
      return JavaValues.get(projector.evaluate(Rows.of(row)).materialize(1), type, 0);
    } catch (QueryException failure) {
      return null;
    }
  }

  private static Optional<Literal> folded(String text, List<String> names, List<Object> row) {
    try {
      Expression bound =
          bind(text, name -> new Literal(COLUMNS.get(name).type, row.get(names.indexOf(name))));
      return bound instanceof Literal literal ? Optional.of(literal) : Optional.empty();
    } catch (QueryException failure) {
      return Optional.empty();
    }
  }

  /** Decimals here may be wider than DuckDB's. */
  private static String family(String type) {
    return type.replace("HUGEINT", "DECIMAL(38,0)")
        .replace("FLOAT", "REAL")
        .replaceAll("\\(\\d+,| .*", "");
  }
}
