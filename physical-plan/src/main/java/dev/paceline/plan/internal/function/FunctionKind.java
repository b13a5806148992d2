package dev.paceline.plan.internal.function;

/** How many rows a function reads for one result. */
public enum FunctionKind {
  SCALAR,
  /** Also usable over a window. */
  AGGREGATE,
  WINDOW
}
