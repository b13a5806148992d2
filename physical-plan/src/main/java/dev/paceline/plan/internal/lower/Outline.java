package dev.paceline.plan.internal.lower;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The tree of operators that EXPLAIN prints. Its lines are only put into words when it is. */
record Outline(Supplier<String> line, List<Outline> inputs) {
  static Outline of(Supplier<String> line, Outline... inputs) {
    return new Outline(line, List.of(inputs));
  }

  String render() {
    StringBuilder text = new StringBuilder();
    render(text, "", "", Collections.newSetFromMap(new IdentityHashMap<>()));
    return text.toString();
  }

  private void render(StringBuilder text, String first, String rest, Set<Outline> shown) {
    boolean repeated = !shown.add(this);
    text.append(first).append(line.get()).append(repeated ? " (as above)\n" : "\n");
    for (int i = 0; !repeated && i < inputs.size(); i++) {
      boolean last = i == inputs.size() - 1;
      inputs.get(i).render(text, rest + "+- ", rest + (last ? "   " : "|  "), shown);
    }
  }
}
