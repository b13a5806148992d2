package dev.paceline.plan.internal.function;

import dev.paceline.plan.internal.function.aggregate.GeneralAggregates;
import dev.paceline.plan.internal.function.aggregate.Statistics;
import dev.paceline.plan.internal.function.json.JsonFunctions;
import dev.paceline.plan.internal.function.list.ListFunctions;
import dev.paceline.plan.internal.function.list.ListSources;
import dev.paceline.plan.internal.function.math.Integers;
import dev.paceline.plan.internal.function.math.Reals;
import dev.paceline.plan.internal.function.math.Rounding;
import dev.paceline.plan.internal.function.operator.ArithmeticOperators;
import dev.paceline.plan.internal.function.operator.Conditionals;
import dev.paceline.plan.internal.function.operator.Predicates;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.text.Codes;
import dev.paceline.plan.internal.function.text.Distances;
import dev.paceline.plan.internal.function.text.Edits;
import dev.paceline.plan.internal.function.text.Formats;
import dev.paceline.plan.internal.function.text.Letters;
import dev.paceline.plan.internal.function.text.RegularExpressions;
import dev.paceline.plan.internal.function.text.Substrings;
import dev.paceline.plan.internal.function.time.DateArithmetic;
import dev.paceline.plan.internal.function.time.DateFields;
import dev.paceline.plan.internal.function.time.DateTexts;
import dev.paceline.plan.internal.function.time.DateValues;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The built-in functions. Classes are read in order and only until a name turns up, so a short
 * query pays for few of them.
 */
final class Library {
  static final String OPERATORS = "Operators";

  private record Shelf(String category, Class<?> owner) {}

  /** The most used come first. */
  private static final List<Shelf> SHELVES =
      List.of(
          new Shelf(OPERATORS, Predicates.class),
          new Shelf(OPERATORS, ArithmeticOperators.class),
          new Shelf("Aggregates", GeneralAggregates.class),
          new Shelf("Conditional", Conditionals.class),
          new Shelf("Dates and times", DateFields.class),
          new Shelf("Numbers", Rounding.class),
          new Shelf("Text", Substrings.class),
          new Shelf("Dates and times", DateArithmetic.class),
          new Shelf("Text", Letters.class),
          new Shelf("Text", Edits.class),
          new Shelf("Numbers", Reals.class),
          new Shelf("Aggregates", Statistics.class),
          new Shelf("Dates and times", DateTexts.class),
          new Shelf("Dates and times", DateValues.class),
          new Shelf("Regular expressions", RegularExpressions.class),
          new Shelf("Numbers", Integers.class),
          new Shelf("Text", Codes.class),
          new Shelf("Text", Formats.class),
          new Shelf("Text", Distances.class),
          new Shelf("Windows", WindowFunctions.class),
          new Shelf("JSON", JsonFunctions.class),
          new Shelf("Lists", ListFunctions.class),
          new Shelf("Lists", ListSources.class));

  private final Map<String, List<Overload>> byName = new HashMap<>();
  private final List<Overload> all = new ArrayList<>();
  private int shelvesRead;

  /** The forms of a name in lower case, or none. */
  synchronized List<Overload> find(String name) {
    while (!byName.containsKey(name) && shelvesRead < SHELVES.size()) {
      read(SHELVES.get(shelvesRead++));
    }
    return byName.getOrDefault(name, List.of());
  }

  synchronized List<Overload> all() {
    while (shelvesRead < SHELVES.size()) {
      read(SHELVES.get(shelvesRead++));
    }
    return List.copyOf(all);
  }

  private void read(Shelf shelf) {
    // Reflection gives methods in no fixed order, but ties between forms must always end alike.
    Map<String, Overload> sorted = new TreeMap<>();
    for (Method method : shelf.owner().getDeclaredMethods()) {
      for (SqlFunction definition : method.getAnnotationsByType(SqlFunction.class)) {
        sorted.put(definition.value(), new MethodOverload(method, definition, shelf.category()));
      }
    }
    for (Overload overload : sorted.values()) {
      all.add(overload);
      for (String name : overload.description().names()) {
        byName.computeIfAbsent(name, key -> new ArrayList<>()).add(overload);
      }
    }
  }
}
