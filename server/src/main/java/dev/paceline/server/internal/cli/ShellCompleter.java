package dev.paceline.server.internal.cli;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/**
 * Completes tables, and the columns of those that the statement names. Sqlline knows neither unless
 * it reads all of them as it connects.
 */
record ShellCompleter(Supplier<Connection> connection) implements Completer {
  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String text = line.line().toLowerCase(Locale.ROOT);
    // What stands before the name in the same word, as in "sum(t.", has to stay.
    String lead = line.word().substring(0, line.wordCursor()).replaceFirst("[\\p{L}\\p{N}_]*$", "");
    try {
      DatabaseMetaData database = connection.get().getMetaData();
      List<String> tables =
          names(database.getTables(null, null, "%", new String[] {"TABLE", "VIEW"}), "TABLE_NAME");
      tables.forEach(table -> candidates.add(candidate(lead, table)));
      for (String table : tables) {
        if (text.contains(table.toLowerCase(Locale.ROOT))) {
          names(database.getColumns(null, null, table, "%"), "COLUMN_NAME")
              .forEach(column -> candidates.add(candidate(lead, column)));
        }
      }
    } catch (SQLException e) {
      // Running the statement will tell what is wrong.
    }
  }

  /** Names match loosely, so one with spaces needs no quotes if it has underscores instead. */
  private static Candidate candidate(String lead, String name) {
    String plain = name.replaceAll("[^\\p{L}\\p{N}]+", "_").replaceAll("^_|_$", "");
    String typed = name.matches("[\\p{L}\\p{N}_]+") ? name : plain;
    return new Candidate(lead + typed, typed, null, null, null, null, true);
  }

  private static List<String> names(ResultSet listing, String column) throws SQLException {
    try (listing) {
      List<String> names = new ArrayList<>();
      while (listing.next()) {
        names.add(listing.getString(column));
      }
      return names;
    }
  }
}
