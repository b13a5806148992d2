package dev.paceline.benchmarks.answer;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a query's last clauses promise about its rows. The sort keys must be result columns, named
 * or numbered, since ties cannot be seen otherwise.
 *
 * @param unlimitedSql the query without its LIMIT, whose answer has all the rows that tie for last
 */
public record Ordering(List<String> keys, long limit, String unlimitedSql) {
  private static final Pattern LIMIT = Pattern.compile("(?i)\\sLIMIT\\s+([0-9]+)\\s*$");
  private static final Pattern ORDER_BY = Pattern.compile("(?i)\\bORDER\\s+BY\\s");
  private static final Pattern DIRECTION =
      Pattern.compile("(?i)(\\s+(ASC|DESC))?(\\s+NULLS\\s+(FIRST|LAST))?$");

  public static Ordering of(String sql) {
    Matcher limit = LIMIT.matcher(sql);
    boolean limited = limit.find();
    String unlimited = limited ? sql.substring(0, limit.start()) : sql;
    return new Ordering(
        keys(unlimited), limited ? Long.parseLong(limit.group(1)) : Long.MAX_VALUE, unlimited);
  }

  private static List<String> keys(String sql) {
    for (Matcher orderBy = ORDER_BY.matcher(sql); orderBy.find(); ) {
      String rest = sql.substring(orderBy.end());
      boolean outermost = count(rest, '(') == count(rest, ')');
      if (outermost) {
        return Arrays.stream(rest.split(",", -1))
            .map(key -> DIRECTION.matcher(key.strip()).replaceFirst("").replace("\"", ""))
            .toList();
      }
    }
    return List.of();
  }

  private static long count(String text, char wanted) {
    return text.chars().filter(c -> c == wanted).count();
  }

  /** The positions of the sort keys among the result's columns. */
  int[] columns(List<String> labels) {
    return keys.stream().mapToInt(key -> column(key, labels)).toArray();
  }

  private static int column(String key, List<String> labels) {
    for (int column = 0; column < labels.size(); column++) {
      if (key.equalsIgnoreCase(labels.get(column)) || key.equals(String.valueOf(column + 1))) {
        return column;
      }
    }
    throw new IllegalArgumentException(
        "Cannot check an order by " + key + ", which is not among the result columns " + labels);
  }
}
