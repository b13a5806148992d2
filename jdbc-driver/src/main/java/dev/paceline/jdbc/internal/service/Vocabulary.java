package dev.paceline.jdbc.internal.service;

import java.util.List;

/** The words of the engine's SQL. */
public record Vocabulary(List<String> keywords, List<FunctionEntry> functions) {
  /** One form of a function. */
  public record FunctionEntry(String name, String signature, String description) {}
}
