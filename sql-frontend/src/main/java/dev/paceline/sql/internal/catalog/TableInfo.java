package dev.paceline.sql.internal.catalog;

/** What is known of a table or view without reading it. */
public record TableInfo(String name, Kind kind, boolean temporary) {
  /** The two kinds, under the names that JDBC has for them. */
  public enum Kind {
    TABLE,
    VIEW
  }
}
