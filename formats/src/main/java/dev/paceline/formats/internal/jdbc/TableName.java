package dev.paceline.formats.internal.jdbc;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The name of a table, as another database spells it. */
record TableName(String text) {
  private static final Pattern PART =
      Pattern.compile("[\\p{L}_#][\\p{L}\\d_$#]*+|\"(?:[^\"]|\"\")++\"|`[^`]++`|\\[[^]]++]");
  private static final Pattern NAME =
      Pattern.compile("(?:%1$s)(?:\\.(?:%1$s)){0,3}".formatted(PART));

  /** The option {@code table}. It becomes part of statements, so it must be a name and no more. */
  static TableName in(Map<String, String> options) {
    String text = options.get("table");
    if (text == null || !NAME.matcher(text).matches()) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "Give the option table, with a name such as 'sales.orders' or '\"Order Lines\"'.");
    }
    return new TableName(text);
  }

  /**
   * The most rows that the statistics of any of the table's indexes tell of, which is the only
   * estimate that JDBC offers without a count. Zero if there is none.
   */
  long rowsByIndexes(Connection connection) {
    try {
      DatabaseMetaData metadata = connection.getMetaData();
      List<String> parts = storedParts(metadata);
      String table = parts.get(parts.size() - 1);
      String owner = parts.size() > 1 ? parts.get(parts.size() - 2) : null;
      boolean schemas = metadata.supportsSchemasInDataManipulation();
      long rows = 0;
      try (ResultSet indexes =
          metadata.getIndexInfo(
              schemas ? null : owner,
              schemas ? owner : null,
              table,
              /* unique= */ false,
              /* approximate= */ true)) {
        while (indexes.next()) {
          // PostgreSQL's is a float.
          rows = Math.max(rows, (long) indexes.getDouble("CARDINALITY"));
        }
      }
      return rows;
    } catch (SQLException | RuntimeException e) {
      return 0; // Many drivers lack this part of the metadata, and each says so in its own way.
    }
  }

  /** Without their quotes, or else in the letter case of the database's catalog. */
  private List<String> storedParts(DatabaseMetaData metadata) throws SQLException {
    List<String> parts = new ArrayList<>();
    for (Matcher found = PART.matcher(text); found.find(); ) {
      String part = found.group();
      if ("\"`[".indexOf(part.charAt(0)) >= 0) {
        parts.add(part.substring(1, part.length() - 1).replace("\"\"", "\""));
      } else if (metadata.storesUpperCaseIdentifiers()) {
        parts.add(part.toUpperCase(Locale.ROOT));
      } else {
        parts.add(metadata.storesLowerCaseIdentifiers() ? part.toLowerCase(Locale.ROOT) : part);
      }
    }
    return parts;
  }
}
