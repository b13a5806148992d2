package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.node.WorkingTable;
import dev.paceline.sql.internal.rel.RecursiveQuery;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.SharedQuery;
import dev.paceline.sql.internal.syntax.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/**
 * A table that WITH names. It is resolved when it is first read, and so not at all if it never is.
 */
final class CommonTable {
  private final String name;
  private final @Nullable Supplier<Relation> reader;

  private CommonTable(String name, @Nullable Supplier<Relation> reader) {
    this.name = name;
    this.reader = reader;
  }

  /** The environment of the query after WITH. */
  static Environment declare(SqlWith with, Environment outer) {
    Environment environment = outer;
    Set<String> names = new HashSet<>();
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      String name = item.name.getSimple();
      if (!names.add(Names.key(name))) {
        throw outer
            .context()
            .error(ErrorCode.ALREADY_EXISTS, "WITH names \"" + name + "\" twice.", item.name);
      }
      environment =
          environment.with(new CommonTable(name, new Definition(item, environment)::read));
    }
    return environment;
  }

  String name() {
    return name;
  }

  /** Empty inside its own definition, where the name still means any other table that has it. */
  Optional<Relation> read() {
    return reader == null ? Optional.empty() : Optional.of(reader.get());
  }

  private static final class Definition {
    private final SqlWithItem item;
    private final Environment environment;
    private final Context context;
    private @Nullable Relation shared;
    private boolean wasCopied;

    Definition(SqlWithItem item, Environment environment) {
      this.item = item;
      this.environment = environment;
      this.context = environment.context();
    }

    Relation read() {
      if (shared == null) {
        int reads = environment.outerReads();
        Relation relation = resolve(item.query, environment.with(unfinished()));
        if (environment.outerReads() != reads) {
          if (wasCopied && draws(relation.rel())) {
            throw context.unsupported(
                "\"%s\" reads the query around it and has other values each time, so it can be read only once."
                    .formatted(item.name.getSimple()),
                item.name);
          }
          wasCopied = true;
          return relation;
        }
        shared = relation;
      }
      return shared.with(new SharedQuery(item.name.getSimple(), shared.rel()));
    }

    /** Whether a query calls random() or its like, other than through a table that is shared. */
    private static boolean draws(RelNode query) {
      boolean[] found = {false};
      query.accept(
          new RexShuttle() {
            @Override
            public RexNode visitCall(RexCall call) {
              found[0] |=
                  call.getOperands().isEmpty()
                      && call.getOperator() instanceof ScalarOperator operator
                      && operator.draws();
              return super.visitCall(call);
            }

            @Override
            public RexNode visitSubQuery(RexSubQuery subQuery) {
              found[0] |= draws(subQuery.rel);
              return super.visitSubQuery(subQuery);
            }
          });
      return found[0] || query.getInputs().stream().anyMatch(Definition::draws);
    }

    private CommonTable unfinished() {
      return new CommonTable(item.name.getSimple(), null);
    }

    private Relation resolve(SqlNode query, Environment inner) {
      if (item.recursive.booleanValue() && query instanceof SqlWith with) {
        return resolve(with.body, declare(with, inner));
      }
      return (item.recursive.booleanValue() && query.getKind() == SqlKind.UNION)
          ? recursive((SqlCall) query, inner)
          : named(Queries.resolve(query, inner));
    }

    /** The first part of the union decides the types, as in DuckDB and PostgreSQL. */
    private Relation recursive(SqlCall union, Environment inner) {
      boolean all = ((SqlSetOperator) union.getOperator()).isAll();
      Relation seed = named(Queries.resolve(union.operand(0), inner));
      WorkingTable working = new WorkingTable(item.name.getSimple(), seed.schema());
      Correlation rounds = new Correlation(Columns.NONE);
      Supplier<Relation> previousRound =
          () -> {
            rounds.noteRead();
            return Relation.scan(context, working);
          };
      SqlNode stepQuery = union.operand(1);
      Relation step =
          Queries.resolve(
              stepQuery,
              inner.within(rounds).with(new CommonTable(item.name.getSimple(), previousRound)));
      if (rounds.reads() == 0) {
        return SetOperations.combine(
            context, SqlKind.UNION, all, List.of(seed, step), union.getOperandList());
      }
      SetOperations.requireWidth(context, seed.names().size(), step, stepQuery);
      requireTypes(seed, step, union.operand(0));
      return seed.with(
          new RecursiveQuery(
              seed.rel(), step.castTo(context, seed.types(), stepQuery).rel(), working, !all));
    }

    private void requireTypes(Relation seed, Relation step, SqlNode at) {
      for (int i = 0; i < seed.names().size(); i++) {
        DataType later = step.types().get(i);
        if (seed.types().get(i).equals(DataType.NULL) && !later.equals(DataType.NULL)) {
          throw context.error(
              ErrorCode.TYPE_MISMATCH,
              "The first rows decide the types, and column %d is a bare NULL. Write NULL::%s."
                  .formatted(i + 1, later),
              at);
        }
      }
    }

    private Relation named(Relation relation) {
      SqlNodeList columns = item.columnList;
      return columns == null
          ? relation
          : relation.renamed(context, SqlIdentifier.simpleNames(columns), columns);
    }
  }
}
