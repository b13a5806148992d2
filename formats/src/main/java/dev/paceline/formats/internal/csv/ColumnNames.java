package dev.paceline.formats.internal.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes usable, distinct column names out of a header's fields. */
public final class ColumnNames {
  private static final String SPACE = "[\\s\\h\\uFEFF\\u200B\\x00]";
  private static final Pattern OUTER_SPACE =
      Pattern.compile("^" + SPACE + "++|(?<!" + SPACE + ")" + SPACE + "++$");
  private static final Pattern LINE_BREAK = Pattern.compile("\\R+");

  private ColumnNames() {}

  /** Names with the same key are the same column. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  static String tidy(String field) {
    return LINE_BREAK.matcher(OUTER_SPACE.matcher(field).replaceAll("")).replaceAll(" ");
  }

  /**
   * Blank names become column_N and repeats get _2, _3, unless the header already has that name.
   */
  public static List<String> distinct(List<String> fields) {
    Set<String> reserved = fields.stream().map(ColumnNames::key).collect(Collectors.toSet());
    Map<String, Integer> lastSuffixes = new HashMap<>();
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String field : fields) {
      String stem = field.isEmpty() ? "column_" + (names.size() + 1) : field;
      String name = stem;
      while ((!name.equals(field) && reserved.contains(key(name))) || !taken.add(key(name))) {
        name = stem + "_" + (lastSuffixes.merge(key(stem), 1, Integer::sum) + 1);
      }
      names.add(name);
    }
    return names;
  }

  /**
   * Joins the rows of a header from top to bottom. As in merged cells, a label also heads the blank
   * fields to its right, up to where a label above it starts.
   */
  static List<String> join(List<SampleRow> header) {
    int width = header.stream().mapToInt(row -> row.fields().size()).max().orElse(0);
    String[] labels = new String[header.size()];
    Arrays.fill(labels, "");
    List<String> names = new ArrayList<>();
    for (int field = 0; field < width; field++) {
      boolean groupStarts = false;
      for (int level = 0; level < header.size(); level++) {
        String label = tidy(header.get(level).field(field));
        groupStarts |= !label.isEmpty();
        if (groupStarts || level == header.size() - 1) {
          labels[level] = label;
        }
      }
      Stream<String> parts = Arrays.stream(labels).filter(label -> !label.isEmpty());
      names.add(groupStarts ? parts.collect(Collectors.joining(" ")) : "");
    }
    return names;
  }
}
