package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.window.Frame;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.SourceTable;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Direction;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** A converted query with the names of its columns, and the steps that need no validator. */
record Relation(RelNode rel, List<String> names) {
  /** A column to order by. */
  record Key(int column, Direction direction) {}

  static Relation scan(Context context, PlanNode plan) {
    return new Relation(new SourceTable(context.cluster(), plan), plan.schema().names());
  }

  static Relation scan(Context context, FoundTable.Rows table) {
    List<Integer> all = IntStream.range(0, table.data().schema().size()).boxed().toList();
    return scan(context, new Scan(table.name(), table.data(), all, table.buckets()));
  }

  List<DataType> types() {
    return RelTypes.dataTypes(rel.getRowType());
  }

  /** Any column may hold a null, as far as is known before planning. */
  Schema schema() {
    return RelTypes.schemaOf(names, rel.getRowType());
  }

  Relation with(RelNode other) {
    return new Relation(other, names);
  }

  /** Gives the first columns other names. */
  Relation renamed(Context context, List<String> newNames, SqlNode at) {
    if (newNames.size() > names.size()) {
      throw context.invalid(
          "%d names are given for %d columns.".formatted(newNames.size(), names.size()), at);
    }
    return new Relation(
        rel, Stream.concat(newNames.stream(), names.stream().skip(newNames.size())).toList());
  }

  Relation firstColumns(int count) {
    return count == names.size() ? this : project(references(count), names.subList(0, count));
  }

  /** The columns of the given names, with nulls for those that it lacks. */
  Relation byName(List<String> wanted) {
    List<String> keys = Names.distinct(names).stream().map(Names::key).toList();
    RexNode absent = ScalarOperator.constant(Literal.nullOf(DataType.NULL)).toRex(builder());
    List<RexNode> values =
        wanted.stream()
            .map(name -> keys.indexOf(Names.key(name)))
            .map(index -> index < 0 ? absent : builder().makeInputRef(rel, index))
            .toList();
    return project(values, wanted);
  }

  Relation castTo(Context context, List<DataType> wanted, SqlNode at) {
    List<DataType> types = types();
    if (types.equals(wanted)) {
      return this;
    }
    List<RexNode> values = references(names.size());
    for (int i = 0; i < values.size(); i++) {
      ScalarOperator cast = Functions.cast(wanted.get(i));
      List<Expression> column = List.of(new ColumnRef(i, types.get(i), true));
      context.at(at, () -> cast.bind(column));
      values.set(i, builder().makeCall(RelTypes.of(wanted.get(i)), cast, List.of(values.get(i))));
    }
    return project(values, names);
  }

  Relation where(int column) {
    return with(LogicalFilter.create(rel, builder().makeInputRef(rel, column)));
  }

  Relation distinct() {
    return with(
        LogicalAggregate.create(
            rel, List.of(), ImmutableBitSet.range(names.size()), null, List.of()));
  }

  /** The first row in the given order, for each combination of values in the given columns. */
  Relation firstOfEach(Context context, List<Integer> columns, List<Key> order) {
    return leading(context, "row_number", columns, order, 1);
  }

  /** The first rows in the given order, and all that tie with the last of them. */
  Relation firstWithTies(Context context, List<Key> order, long count) {
    return leading(context, "rank", List.of(), order, count);
  }

  private Relation leading(
      Context context, String ranking, List<Integer> columns, List<Key> order, long count) {
    List<Key> deciding = order.stream().filter(key -> !columns.contains(key.column())).toList();
    WindowOperator.Shape shape =
        new WindowOperator.Shape(
            0,
            columns.size(),
            deciding.stream().map(Key::direction).toList(),
            List.of(),
            Frame.DEFAULT,
            false,
            false);
    List<RexNode> values = references(names.size());
    List<RexNode> operands =
        Stream.concat(columns.stream(), deciding.stream().map(Key::column))
            .map(values::get)
            .toList();
    values.add(
        builder()
            .makeCall(RelTypes.of(DataType.BIGINT), new WindowOperator(ranking, shape), operands));
    Relation numbered = project(values, Stream.concat(names.stream(), Stream.of(ranking)).toList());
    RexNode isFirst =
        builder()
            .makeCall(
                RelTypes.of(DataType.BOOLEAN),
                ScalarOperator.of(context.inputs().functions(), count == 1 ? "=" : "<="),
                List.of(
                    builder().makeInputRef(numbered.rel, names.size()),
                    ScalarOperator.constant(Literal.of(count)).toRex(builder())));
    return numbered.with(LogicalFilter.create(numbered.rel, isFirst)).firstColumns(names.size());
  }

  Relation sorted(List<Key> order, OptionalLong offset, OptionalLong limit) {
    if (order.isEmpty() && offset.isEmpty() && limit.isEmpty()) {
      return this;
    }
    Set<Integer> seen = new HashSet<>();
    List<RelFieldCollation> keys =
        order.stream()
            .filter(key -> seen.add(key.column()))
            .map(key -> key.direction().ofField(key.column()))
            .toList();
    return with(LogicalSort.create(rel, RelCollations.of(keys), count(offset), count(limit)));
  }

  private @Nullable RexNode count(OptionalLong rows) {
    return rows.isEmpty()
        ? null
        : builder().makeBigintLiteral(BigDecimal.valueOf(rows.getAsLong()));
  }

  private Relation project(List<RexNode> values, List<String> newNames) {
    return new Relation(
        LogicalProject.create(rel, List.of(), values, Names.distinct(newNames), Set.of()),
        newNames);
  }

  private List<RexNode> references(int count) {
    List<RexNode> references = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      references.add(builder().makeInputRef(rel, i));
    }
    return references;
  }

  private RexBuilder builder() {
    return rel.getCluster().getRexBuilder();
  }
}
