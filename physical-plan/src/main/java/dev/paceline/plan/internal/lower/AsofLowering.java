package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.asof.AsofJoin;
import dev.paceline.plan.internal.asof.AsofOperator;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.spill.Workspace;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lowers an ASOF join, whose two sides are partitioned alike by its keys. */
final class AsofLowering {
  private AsofLowering() {}

  static Flow lower(Lowering lowering, AsofJoin join) {
    Keyed left = placed(lowering, join, Side.LEFT);
    Keyed right = placed(lowering, join, Side.RIGHT);
    Schema leftSchema = left.flow().schema();
    Schema rightSchema = right.flow().schema();
    AsofOperator operator =
        new AsofOperator(
            new AsofOperator.Input(leftSchema.types(), left.columns()),
            new AsofOperator.Input(rightSchema.types(), right.columns()),
            join.keys().stream().map(key -> key.nulls() == JoinKey.Nulls.MATCH).toList(),
            join.operator(),
            join.keepsUnmatched());
    Workspace.Owner owner = lowering.owner("the ASOF join");
    Outline outline =
        new Outline(
            () ->
                "ASOF %sjoin on %s with %s, by %s"
                        .formatted(
                            join.keepsUnmatched() ? "left " : "",
                            left.flow().sql().columns(left.columns()),
                            right.flow().sql().columns(right.columns()),
                            join.operator().symbol())
                    + owner.note(),
            List.of(left.flow().outline(), right.flow().outline()));
    Flow joined =
        Flow.from(
            "asof join",
            Inlet.of(
                left.flow().toRdd(),
                right.flow().toRdd(),
                (task, lefts, rights) -> operator.open(lefts, rights, () -> owner.open(task))),
            leftSchema.concat(join.keepsUnmatched() ? rightSchema.asNullable() : rightSchema),
            left.flow().placement().unordered(),
            outline);
    int firstRight = leftSchema.size();
    return joined.select(
        IntStream.concat(
                IntStream.range(0, join.left().schema().size()),
                IntStream.range(firstRight, firstRight + join.right().schema().size()))
            .boxed()
            .toList());
  }

  /** One input with columns for its keys and its time, partitioned by the keys. */
  private static Keyed placed(Lowering lowering, AsofJoin join, Side side) {
    Flow input = lowering.lower(side == Side.LEFT ? join.left() : join.right());
    Stream<Expression> time = Stream.of(side == Side.LEFT ? join.leftTime() : join.rightTime());
    Keyed keyed =
        Keyed.of(
            input,
            Stream.concat(join.keys().stream().map(key -> key.of(side)), time)
                .map(lowering::bind)
                .toList());
    List<Integer> keys = keyed.columns().subList(0, join.keys().size());
    return new Keyed(
        keys.isEmpty()
            ? Exchanges.gather(keyed.flow())
            : Exchanges.hash(
                keyed.flow(), List.copyOf(keys), SortLowering.partitionsFor(lowering, join)),
        keyed.columns());
  }
}
