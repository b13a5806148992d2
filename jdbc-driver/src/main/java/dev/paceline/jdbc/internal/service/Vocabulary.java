package dev.paceline.jdbc.internal.service;

import java.util.List;

/** The words of the engine's SQL. */
public record Vocabulary(List<String> keywords, List<FunctionEntry> functions) {
  /**
   * One form of a function.
   *
   * @param parameters each as a name and a type, perhaps followed by dots or a default
   */
  public record FunctionEntry(
      String name, List<String> parameters, String result, String description) {
    public String signature() {
      return name + "(" + String.join(", ", parameters) + ")";
    }
  }
}
