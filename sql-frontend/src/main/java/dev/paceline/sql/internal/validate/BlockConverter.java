package dev.paceline.sql.internal.validate;

import com.google.common.collect.ImmutableList;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ResolvedCall;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.apache.calcite.plan.ViewExpanders;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Calcite's converter, kept from simplifying: it would do so by other rules than the engine's. */
final class BlockConverter extends SqlToRelConverter {
  private static final Config CONFIG =
      config()
          .withExpand(false)
          .withRemoveSortInSubQuery(false)
          .withRelBuilderConfigTransform(
              builder -> builder.withSimplify(false).withSimplifyValues(false).withBloat(-1));

  private final Terms terms;
  private final RelNode rows;

  BlockConverter(SqlValidator validator, Prepare.CatalogReader catalog, Terms terms, RelNode rows) {
    super(
        ViewExpanders.simpleContext(rows.getCluster()),
        validator,
        catalog,
        rows.getCluster(),
        call -> null,
        CONFIG);
    this.terms = terms;
    this.rows = rows;
  }

  @Override
  protected void convertFrom(
      Blackboard bb, @Nullable SqlNode from, @Nullable List<String> fieldNames) {
    bb.setRoot(rows, true);
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard bb) {
    if (node.getKind() == SqlKind.AS) {
      return bb.convertExpression(((SqlCall) node).operand(0));
    }
    return node instanceof ResolvedCall call ? terms.ofCall(call, bb::convertExpression) : null;
  }

  /** An aggregate takes each grouping set once, so sets that repeat go to further aggregates. */
  @Override
  protected RelNode createAggregate(
      Blackboard bb,
      ImmutableBitSet keys,
      ImmutableList<ImmutableBitSet> sets,
      List<AggregateCall> calls) {
    List<AggregateCall> typedCalls = calls.stream().map(BlockConverter::withItsType).toList();
    List<RelNode> rounds = new ArrayList<>();
    for (List<ImmutableBitSet> left = new ArrayList<>(sets); !left.isEmpty(); ) {
      List<ImmutableBitSet> round = ImmutableBitSet.ORDERING.sortedCopy(new HashSet<>(left));
      round.forEach(left::remove);
      rounds.add(LogicalAggregate.create(bb.root(), List.of(), keys, round, typedCalls));
    }
    return rounds.size() == 1 ? rounds.get(0) : LogicalUnion.create(rounds, true);
  }

  private static AggregateCall withItsType(AggregateCall call) {
    return AggregateCall.create(
        new AggregateOperator(call.getAggregation().getName(), RelTypes.dataType(call.getType())),
        call.isDistinct(),
        /* approximate= */ false,
        /* ignoreNulls= */ false,
        List.of(),
        call.getArgList(),
        call.filterArg,
        null,
        call.getCollation(),
        call.getType(),
        call.getName());
  }
}
