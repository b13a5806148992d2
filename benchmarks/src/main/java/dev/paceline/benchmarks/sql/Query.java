package dev.paceline.benchmarks.sql;

import java.util.regex.Pattern;

/** A named query. Every engine gets the same text. */
public record Query(String name, String sql) {
  /** The text as a SQL string literal. */
  public static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** Whether the table's name is a word of the text, as it is in any query that reads it. */
  boolean mentions(CsvTable table) {
    return Pattern.compile("\\b" + Pattern.quote(table.name()) + "\\b").matcher(sql).find();
  }
}
