package dev.paceline.plan.internal.function;

import java.util.List;

/**
 * One form of a function, as the reference and JDBC's metadata show it.
 *
 * @param names the usual name, then any aliases
 * @param parameters each as its name and type
 * @param result a type, or words for one that depends on the arguments
 */
public record FunctionDescription(
    List<String> names,
    FunctionKind kind,
    String category,
    List<String> parameters,
    String result,
    String description) {
  public String name() {
    return names.get(0);
  }

  /** Whether statements spell it as a symbol or keyword rather than as a call. */
  public boolean isOperator() {
    return category.equals(Library.OPERATORS)
        || name().equals("case")
        || !Character.isLetter(name().charAt(0));
  }

  public String signature() {
    return name() + "(" + String.join(", ", parameters) + ")";
  }
}
