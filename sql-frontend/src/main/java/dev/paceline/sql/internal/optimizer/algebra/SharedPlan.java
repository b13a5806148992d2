package dev.paceline.sql.internal.optimizer.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Rows that are computed once for all the {@link SharedRel}s that read them. The body has no free
 * columns. Each pass rewrites it in place, once, having seen what all of its readers need.
 */
public final class SharedPlan {
  private final String name;
  private Rel body;

  public SharedPlan(String name, Rel body) {
    this.name = name;
    this.body = body;
  }

  /** The shared plans that a plan reads at any depth, each before those that it reads itself. */
  public static List<SharedPlan> below(Rel root) {
    Set<SharedPlan> innermostFirst = new LinkedHashSet<>();
    collect(root, innermostFirst);
    List<SharedPlan> plans = new ArrayList<>(innermostFirst);
    Collections.reverse(plans);
    return plans;
  }

  private static void collect(Rel rel, Set<SharedPlan> found) {
    if (rel instanceof SharedRel reader && !found.contains(reader.plan())) {
      collect(reader.plan().body, found);
      found.add(reader.plan());
    }
    rel.inputs().forEach(input -> collect(input, found));
  }

  /** Applies a pass to a plan, and to each shared plan before any that reads it. */
  public static Rel rewriteAll(Rel root, UnaryOperator<Rel> pass) {
    List<SharedPlan> plans = below(root);
    Collections.reverse(plans);
    plans.forEach(plan -> plan.body = pass.apply(plan.body));
    return pass.apply(root);
  }

  public String name() {
    return name;
  }

  public Rel body() {
    return body;
  }

  public void setBody(Rel body) {
    this.body = body;
  }
}
