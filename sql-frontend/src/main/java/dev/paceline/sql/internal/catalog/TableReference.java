package dev.paceline.sql.internal.catalog;

import java.util.List;
import java.util.Map;

/** How a query asks for a table. */
public sealed interface TableReference {
  /** By name, with any schema and catalog before it. */
  record Named(List<String> parts) implements TableReference {}

  /** By the path of a file or folder, or a glob. */
  record Location(String path, Map<String, String> options) implements TableReference {}

  /** The rows of another table's files that could not be read. */
  record Rejected(TableReference table) implements TableReference {}
}
