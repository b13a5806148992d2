package dev.paceline.server.logictest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The records of a sqllogictest file that apply to PostgreSQL. The corpus comes with a runner, but
 * that cannot take a sample, and does not count the queries of a file whose set-up fails.
 */
final class LogicFile {
  /** A statement or a query, with the words of its first line. */
  record Step(List<String> heading, String sql, List<String> expected) {
    boolean isQuery() {
      return heading.get(0).equals("query");
    }

    /** The result as the file would list it: value by value, or as a count and a hash. */
    List<String> render(ResultSet result) throws SQLException, NoSuchAlgorithmException {
      String types = heading.get(1);
      List<List<String>> rows = new ArrayList<>();
      int columns = result.getMetaData().getColumnCount();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 0; column < columns; column++) {
          row.add(
              text(
                  result.getObject(column + 1),
                  types.charAt(Math.min(column, types.length() - 1))));
        }
        rows.add(row);
      }
      if (heading.contains("rowsort")) {
        rows.sort(Comparator.comparing(row -> String.join("\0", row)));
      }
      Stream<String> cells = rows.stream().flatMap(List::stream);
      List<String> values = (heading.contains("valuesort") ? cells.sorted() : cells).toList();
      if (expected.size() != 1 || !expected.get(0).contains(" values hashing to ")) {
        return values;
      }
      MessageDigest digest = MessageDigest.getInstance("MD5");
      values.forEach(value -> digest.update((value + "\n").getBytes(UTF_8)));
      return List.of(
          values.size() + " values hashing to " + HexFormat.of().formatHex(digest.digest()));
    }

    /** The heading gives each column a type, in which the corpus's own runner fetches it. */
    private static String text(Object value, char type) {
      if (value == null) {
        return "NULL";
      }
      if (type == 'T') {
        return value.toString().isEmpty() ? "(empty)" : value.toString();
      }
      Number number = value instanceof Number own ? own : leadingNumber(value.toString());
      return type == 'I'
          ? Long.toString(number.longValue())
          : String.format(Locale.ROOT, "%.3f", number.doubleValue());
    }

    private static Number leadingNumber(String text) {
      Matcher number = NUMBER.matcher(text);
      return number.lookingAt() ? new BigDecimal(number.group()) : BigDecimal.ZERO;
    }
  }

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final String DIALECT = "postgresql";

  private LogicFile() {}

  static List<Step> steps(String text) {
    List<Step> steps = new ArrayList<>();
    for (String block : text.replace("\r", "").split("\n\n+", -1)) {
      List<String> lines =
          new ArrayList<>(block.lines().filter(line -> !line.startsWith("#")).toList());
      boolean applies = true;
      while (!lines.isEmpty()
          && (lines.get(0).startsWith("skipif") || lines.get(0).startsWith("onlyif"))) {
        String[] condition = lines.remove(0).split(" ", -1);
        applies &= condition[1].equals(DIALECT) == condition[0].equals("onlyif");
      }
      if (!applies || lines.isEmpty() || lines.get(0).startsWith("hash-threshold")) {
        continue;
      }
      if (lines.get(0).equals("halt")) {
        break;
      }
      int dashes = lines.contains("----") ? lines.indexOf("----") : lines.size();
      steps.add(
          new Step(
              List.of(lines.get(0).split(" ", -1)),
              String.join("\n", lines.subList(1, dashes)),
              lines.subList(Math.min(dashes + 1, lines.size()), lines.size())));
    }
    return steps;
  }
}
