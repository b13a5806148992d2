package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalIntersect;
import org.apache.calcite.rel.logical.LogicalMinus;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;

/** Resolves UNION, INTERSECT and EXCEPT. */
final class SetOperations {
  private SetOperations() {}

  static Relation resolve(SqlCall call, Environment environment) {
    Deque<SqlNode> parts = new ArrayDeque<>();
    SqlNode left = call;
    while (left instanceof SqlCall link
        && link.getOperator().equals(call.getOperator())
        && (parts.isEmpty() || call.getKind() == SqlKind.UNION)) {
      parts.push(link.operand(1));
      left = link.operand(0);
    }
    parts.push(left);
    Context context = environment.context();
    boolean all = ((SqlSetOperator) call.getOperator()).isAll();
    List<Relation> inputs = new ArrayList<>();
    for (SqlNode part : parts) {
      if (part instanceof SqlSelect select && Marker.BY_NAME.marks(select.getSelectList().get(0))) {
        Relation added = Queries.resolve(requireNonNull(select.getFrom()), environment);
        List<String> names = allNames(inputs.get(0), added);
        // All before it have their columns in the same places, under the names of the first.
        List<String> known = inputs.get(0).names();
        inputs.replaceAll(input -> byName(context, input, known, names, part));
        inputs.add(added.byName(names));
      } else {
        inputs.add(Queries.resolve(part, environment));
      }
    }
    return combine(context, call.getKind(), all, inputs, List.copyOf(parts));
  }

  private static List<String> allNames(Relation first, Relation second) {
    Map<String, String> names = new LinkedHashMap<>();
    Stream.of(first, second)
        .flatMap(input -> Names.distinct(input.names()).stream())
        .forEach(name -> names.putIfAbsent(Names.key(name), name));
    return List.copyOf(names.values());
  }

  private static Relation byName(
      Context context, Relation input, List<String> known, List<String> names, SqlNode at) {
    requireWidth(context, known.size(), input, at);
    return known.equals(names) ? input : input.renamed(context, known, at).byName(names);
  }

  /** The inputs are cast to common types; {@code places} has a node for each, for errors. */
  static Relation combine(
      Context context, SqlKind kind, boolean all, List<Relation> inputs, List<SqlNode> places) {
    List<DataType> types = new ArrayList<>(inputs.get(0).types());
    for (int i = 1; i < inputs.size(); i++) {
      requireWidth(context, types.size(), inputs.get(i), places.get(i));
      List<DataType> others = inputs.get(i).types();
      for (int column = 0; column < types.size(); column++) {
        types.set(
            column, common(context, types.get(column), others.get(column), column, places.get(i)));
      }
    }
    List<RelNode> rels =
        IntStream.range(0, inputs.size())
            .mapToObj(i -> inputs.get(i).castTo(context, types, places.get(i)).rel())
            .toList();
    return inputs
        .get(0)
        .with(
            switch (kind) {
              case UNION -> rels.size() == 1 ? rels.get(0) : LogicalUnion.create(rels, all);
              case INTERSECT -> LogicalIntersect.create(rels, all);
              default -> LogicalMinus.create(rels, all);
            });
  }

  static void requireWidth(Context context, int width, Relation input, SqlNode at) {
    if (input.names().size() != width) {
      throw context.invalid(
          "This has %d columns, but what it is combined with has %d."
              .formatted(input.names().size(), width),
          at);
    }
  }

  /** As in DuckDB, anything can be combined with text, and becomes text. */
  private static DataType common(
      Context context, DataType left, DataType right, int column, SqlNode at) {
    if (left.equals(DataType.VARCHAR) || right.equals(DataType.VARCHAR)) {
      return DataType.VARCHAR;
    }
    return Coercions.commonType(left, right)
        .orElseThrow(
            () ->
                context.error(
                    ErrorCode.TYPE_MISMATCH,
                    "Column %d is %s here, but %s in what it is combined with. Add a cast."
                        .formatted(column + 1, right, left),
                    at));
  }
}
