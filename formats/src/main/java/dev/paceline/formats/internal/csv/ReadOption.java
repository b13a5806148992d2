package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The options of a CSV table. Whatever is not given is detected from each file. */
public enum ReadOption {
  DELIMITER("The text between fields, such as ';', '||' or '\\t'; '' for none.", "delim", "sep"),
  QUOTE("The character around fields; '' if fields are never quoted."),
  ESCAPE("The character before a quote inside a quoted field: the quote itself or '\\'."),
  LINE_END("What ends a row: 'any', 'lf', 'crlf' or 'cr'.", "new_line"),
  ENCODING("The character set, such as 'utf-8', 'utf-16le', 'windows-1250' or 'shift_jis'."),
  COMPRESSION("'none', 'gzip', 'zstd', 'bzip2' or 'zip'."),
  ZIP_ENTRY("The file to read from a zip that holds several."),
  SKIP("The number of lines above the header, or above the data if there is no header."),
  HEADER("Whether the first row names the columns."),
  HEADER_ROWS("The number of rows that together name the columns."),
  SKIP_FOOTER("The number of lines to drop from the end, not counting blank ones."),
  COMMENT("Lines that start with this character are skipped. There is none by default."),
  TRIM("The spaces to drop around unquoted text: 'none', 'leading' or 'both'."),
  NULL_VALUES("Texts that mean null in every column, between commas: 'NA,-999'.", "nullstr"),
  DECIMAL_SEPARATOR("'.' or ','."),
  THOUSANDS("The character between groups of digits; '' for none."),
  DATE_ORDER("'dmy' or 'mdy', for dates such as 03/04/2024."),
  DATE_FORMAT("A strptime pattern for dates, such as '%Y%m%d'.", "dateformat"),
  TIMESTAMP_FORMAT("A strptime pattern for timestamps, such as '%Y%m%d %H%M'.", "timestampformat"),
  NAMES("Names for the columns, in order, between commas.", "column_names"),
  TYPES("Types for some columns: 'zip VARCHAR, \"unit price\" DECIMAL(9,2)'.", "column_types"),
  ALL_VARCHAR("Whether columns without a given type are read as text."),
  MATCH_BY("How the columns of several files are matched: 'name' (the default) or 'position'."),
  UNION_BY_NAME("Whether files are matched by name; false means match_by => 'position'."),
  FILENAME("Whether to add a column \"filename\" with the path of each row's file."),
  HIVE_PARTITIONING("Whether key=value folders become columns. They do by default."),
  ON_ERROR("'fail' (the default), or 'skip' to set broken rows aside.");

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> aliases;

  ReadOption(String description, String... aliases) {
    this.description = description;
    this.aliases = List.of(aliases);
  }

  public String optionName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String description() {
    return description;
  }

  /** Finds an option by its name, or by the name that DuckDB gives it, in any letter case. */
  static ReadOption named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT);
    for (ReadOption option : values()) {
      if (option.optionName().equals(wanted) || option.aliases.contains(wanted)) {
        return option;
      }
    }
    List<String> names = Arrays.stream(values()).map(ReadOption::optionName).toList();
    throw new QueryException(
        ErrorCode.INVALID_ARGUMENT,
        "There is no CSV option \"%s\".%s The options are %s."
            .formatted(name, NearNames.hint(name, names), String.join(", ", names)));
  }
}
