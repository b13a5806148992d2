package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.sql.internal.catalog.FoundTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** Resolves VALUES. Constant rows become a table in memory, so that there can be very many. */
final class ValueRows {
  private ValueRows() {}

  static Relation resolve(SqlCall values, Environment environment) {
    Context context = environment.context();
    Scope scope = Scope.of(environment, Columns.NONE);
    List<List<SqlNode>> rows = new ArrayList<>();
    for (SqlNode row : values.getOperandList()) {
      List<SqlNode> cells = ((SqlCall) row).getOperandList();
      if (!rows.isEmpty() && cells.size() != rows.get(0).size()) {
        throw context.invalid(
            "This row has %d values, but the first has %d."
                .formatted(cells.size(), rows.get(0).size()),
            row);
      }
      rows.add(
          cells.stream()
              .map(cell -> Trees.ofOneRow(context, scope.resolve(cell), "VALUES"))
              .toList());
    }
    List<String> names = IntStream.range(0, rows.get(0).size()).mapToObj(i -> "col" + i).toList();
    return table(context, rows, names)
        .orElseGet(() -> union(context, rows, names, values.getOperandList()));
  }

  private static Optional<Relation> table(
      Context context, List<List<SqlNode>> rows, List<String> names) {
    List<Field> fields = new ArrayList<>();
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      List<Expression> cells = new ArrayList<>();
      for (List<SqlNode> row : rows) {
        Constants.bound(context, row.get(fields.size()))
            .filter(Literal.class::isInstance)
            .ifPresent(cells::add);
      }
      if (cells.size() < rows.size()) {
        return Optional.empty();
      }
      List<Expression> unified =
          context.at(rows.get(0).get(fields.size()), () -> Coercions.unify("VALUES", cells));
      DataType type = unified.get(0).type();
      ColumnBuilder builder = ColumnBuilder.of(type, rows.size());
      for (Expression cell : unified) {
        JavaValues.append(
            builder,
            type,
            (cell instanceof Literal literal ? literal : Evaluator.evaluate(cell)).value());
      }
      Column column = builder.build();
      columns.add(column);
      fields.add(new Field(name, type, column.nullCount() > 0));
    }
    TableData data = MemoryTables.of(new Schema(fields), List.of(new Batch(columns, rows.size())));
    return Optional.of(Relation.scan(context, new FoundTable.Rows("VALUES", data)));
  }

  private static Relation union(
      Context context, List<List<SqlNode>> rows, List<String> names, List<SqlNode> places) {
    List<Relation> selects =
        rows.stream()
            .map(row -> Select.convert(From.none(context), row, names, null, null, null))
            .toList();
    return SetOperations.combine(context, SqlKind.UNION, true, selects, places);
  }
}
