package dev.paceline.plan.internal.lower;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tree of operators that EXPLAIN prints. Its lines are only put into words when it is. */
record Outline(Supplier<String> line, List<Outline> inputs, @Nullable Meter meter) {
  Outline(Supplier<String> line, List<Outline> inputs) {
    this(line, inputs, null);
  }

  static Outline of(Supplier<String> line, Outline... inputs) {
    return new Outline(line, List.of(inputs));
  }

  String render() {
    StringBuilder text = new StringBuilder();
    render(text, "", "", Collections.newSetFromMap(new IdentityHashMap<>()));
    return text.toString();
  }

  /** Lists this operator and all below it. One that is read twice is listed once. */
  List<OperatorProfile> profile() {
    List<Outline> found = new ArrayList<>(List.of(this));
    IdentityHashMap<Outline, Integer> places = new IdentityHashMap<>();
    List<OperatorProfile> profiles = new ArrayList<>();
    for (int at = 0; at < found.size(); at++) {
      Outline operator = found.get(at);
      for (Outline input : operator.inputs) {
        if (places.putIfAbsent(input, found.size()) == null) {
          found.add(input);
        }
      }
      profiles.add(operator.profile(operator.inputs.stream().map(places::get).toList()));
    }
    return profiles;
  }

  private OperatorProfile profile(List<Integer> places) {
    return meter == null || !meter.hasReading()
        ? new OperatorProfile(line.get(), places, null, null)
        : new OperatorProfile(
            line.get(), places, meter.rows().sum(), Duration.ofNanos(meter.nanos().sum()));
  }

  private void render(StringBuilder text, String first, String rest, Set<Outline> shown) {
    boolean repeated = !shown.add(this);
    text.append(first).append(line.get());
    if (meter != null) {
      text.append(String.format(Locale.ROOT, "  -> %,d rows", meter.rows().sum()));
    }
    text.append(repeated ? " (as above)\n" : "\n");
    for (int i = 0; !repeated && i < inputs.size(); i++) {
      boolean last = i == inputs.size() - 1;
      inputs.get(i).render(text, rest + "+- ", rest + (last ? "   " : "|  "), shown);
    }
  }
}
