package dev.paceline.sql.internal.optimizer.physical;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.sql.internal.optimizer.algebra.HintRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Decides between broadcasting and partitioning for each join, and says why. */
final class JoinMethods {
  private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB");

  private final long threshold;

  JoinMethods(long broadcastThreshold) {
    threshold = broadcastThreshold;
  }

  JoinMethod choose(JoinRel join, List<JoinKey> keys, Expression residual, boolean colocated) {
    JoinRel.Choice choice = join.choice().orElseThrow();
    Side build = choice.build();
    List<JoinMethod> wanted = new ArrayList<>();
    for (Side side : List.of(build, build.other())) {
      hintOf(side == Side.LEFT ? join.left() : join.right())
          .ifPresent(
              hint -> wanted.add(new JoinMethod(hint, side, "the query's hint asks for it")));
    }
    if (colocated) {
      wanted.add(
          new JoinMethod(
              JoinMethod.Strategy.PARTITIONED, build, "both sides are partitioned alike already"));
    }
    for (Side side : List.of(build, build.other())) {
      JoinMethod first = bySize(side, choice.size(side), keys.isEmpty());
      wanted.add(first);
      wanted.add(instead(first, choice.size(side)));
    }
    return wanted.stream()
        .filter(
            method -> Join.supports(join.type(), keys, residual, method.strategy(), method.build()))
        .findFirst()
        .orElseThrow();
  }

  private JoinMethod bySize(Side build, JoinRel.Size size, boolean keyless) {
    if (keyless) {
      return new JoinMethod(
          JoinMethod.Strategy.BROADCAST, build, describe(size) + ", and no key to partition by");
    }
    boolean fits = threshold > 0 && size.bytes() <= threshold;
    return new JoinMethod(
        fits ? JoinMethod.Strategy.BROADCAST : JoinMethod.Strategy.PARTITIONED,
        build,
        describe(size)
            + (fits ? ", within" : ", over")
            + " broadcast_threshold of "
            + bytes((double) threshold));
  }

  private static JoinMethod instead(JoinMethod impossible, JoinRel.Size size) {
    return impossible.strategy() == JoinMethod.Strategy.BROADCAST
        ? new JoinMethod(
            JoinMethod.Strategy.PARTITIONED,
            impossible.build(),
            describe(size) + ", and its rows without a match must be kept")
        : new JoinMethod(
            JoinMethod.Strategy.BROADCAST,
            impossible.build(),
            describe(size) + ", and every task must know whether it holds a null");
  }

  /** The hint of an item of FROM that is an input on its own. */
  private static Optional<JoinMethod.Strategy> hintOf(Rel input) {
    if (input instanceof HintRel hint) {
      return Optional.of(hint.strategy());
    }
    return input.inputs().size() == 1 ? hintOf(input.inputs().get(0)) : Optional.empty();
  }

  private static String describe(JoinRel.Size size) {
    long rows = Math.round(size.rows());
    return String.format(
        Locale.ROOT,
        "build side is about %,d %s, %s",
        rows,
        rows == 1 ? "row" : "rows",
        bytes(size.bytes()));
  }

  private static String bytes(double bytes) {
    double scaled = bytes;
    int unit = 0;
    while (scaled >= 1024 && unit < UNITS.size() - 1) {
      scaled /= 1024;
      unit++;
    }
    return Math.round(scaled) + " " + UNITS.get(unit);
  }
}
