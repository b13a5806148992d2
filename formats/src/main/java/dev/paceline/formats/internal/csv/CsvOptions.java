package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.Compression;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.ValueRules;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table's checked {@link ReadOption}s and declared columns. A null part is to be detected.
 *
 * @param headerRows zero for no header
 * @param columns the declared columns, which are then the only ones
 * @param types the types of some of the detected columns
 */
public record CsvOptions(
    Syntax syntax,
    @Nullable String encoding,
    @Nullable Compression compression,
    @Nullable String zipEntry,
    @Nullable Integer skip,
    @Nullable Boolean header,
    @Nullable Integer headerRows,
    @Nullable Integer skipFooter,
    List<String> nullValues,
    ValueRules rules,
    List<Field> columns,
    List<String> names,
    List<Field> types,
    boolean allText,
    boolean skipsBadRows,
    Union union)
    implements Serializable {
  /** The given parts of a {@link Dialect}. */
  public record Syntax(
      @Nullable String delimiter,
      @Nullable Integer quote,
      @Nullable Integer escape,
      int comment,
      Dialect.LineEnd lineEnd,
      Dialect.@Nullable Trim trim)
      implements Serializable {}

  /** How several files make one table. */
  public record Union(boolean byPosition, boolean addsFileName, boolean addsPathKeys)
      implements Serializable {}

  private static final int MAX_HEADER_ROWS = 20;
  private static final int MAX_FOOTER_LINES = 1000;
  private static final int MAX_SKIPPED_LINES = 999_999_999;

  /** Throws {@link QueryException} if an option is unknown or makes no sense. */
  public static CsvOptions of(Map<String, String> options, List<Field> columns) {
    OptionValues values = new OptionValues(options);
    checkColumns(columns);
    Boolean header = values.flag(ReadOption.HEADER);
    Integer headerRows = values.number(ReadOption.HEADER_ROWS, MAX_HEADER_ROWS);
    if (header != null && headerRows != null && header != (headerRows > 0)) {
      throw values.invalid(ReadOption.HEADER_ROWS, "a number that agrees with header => " + header);
    }
    List<String> names =
        values.items(ReadOption.NAMES).stream().map(OptionValues::unquote).toList();
    if (!names.isEmpty() && !columns.isEmpty()) {
      throw values.invalid(ReadOption.NAMES, "either names or a list of columns");
    }
    return new CsvOptions(
        syntax(values),
        encoding(values),
        values.choice(ReadOption.COMPRESSION, Compression.class),
        values.text(ReadOption.ZIP_ENTRY),
        values.number(ReadOption.SKIP, MAX_SKIPPED_LINES),
        headerRows == null ? header : Boolean.valueOf(headerRows > 0),
        headerRows,
        values.number(ReadOption.SKIP_FOOTER, MAX_FOOTER_LINES),
        values.items(ReadOption.NULL_VALUES).stream().map(OptionValues::unquote).toList(),
        rules(values),
        List.copyOf(columns),
        names,
        TypeList.parse(values),
        values.flag(ReadOption.ALL_VARCHAR, false),
        "skip".equals(values.choice(ReadOption.ON_ERROR, "fail", "skip")),
        new Union(
            "position".equals(values.choice(ReadOption.MATCH_BY, "name", "position"))
                || !values.flag(ReadOption.UNION_BY_NAME, true),
            values.flag(ReadOption.FILENAME, false),
            values.flag(ReadOption.HIVE_PARTITIONING, true)));
  }

  private static void checkColumns(List<Field> columns) {
    Set<String> seen = new HashSet<>();
    for (Field column : columns) {
      if (Spelling.giving(column.type()) == 0) {
        throw new QueryException(
            ErrorCode.NOT_SUPPORTED,
            "Column \"%s\": a CSV field cannot be read as %s. Declare it as VARCHAR and cast it."
                .formatted(column.name(), column.type()));
      }
      if (!seen.add(ColumnNames.key(column.name()))) {
        throw new QueryException(
            ErrorCode.INVALID_ARGUMENT, "Column \"" + column.name() + "\" is declared twice.");
      }
    }
  }

  private static Syntax syntax(OptionValues values) {
    String given = values.text(ReadOption.DELIMITER);
    String delimiter =
        given == null ? null : given.equalsIgnoreCase("tab") ? "\t" : given.replace("\\t", "\t");
    Integer quote = values.character(ReadOption.QUOTE);
    if (delimiter != null
        && (delimiter.getBytes(UTF_8).length > Dialect.MAX_DELIMITER_BYTES
            || delimiter
                .chars()
                .anyMatch(
                    c -> c == '\r' || c == '\n' || c == requireNonNullElse(quote, (int) '"')))) {
      throw values.invalid(
          ReadOption.DELIMITER, "up to 16 bytes with no line break or quote character");
    }
    return new Syntax(
        delimiter,
        quote,
        values.character(ReadOption.ESCAPE),
        requireNonNullElse(values.character(ReadOption.COMMENT), Dialect.NONE),
        requireNonNullElse(
            values.choice(ReadOption.LINE_END, Dialect.LineEnd.class), Dialect.LineEnd.ANY),
        values.choice(ReadOption.TRIM, Dialect.Trim.class));
  }

  private static @Nullable String encoding(OptionValues values) {
    String name = values.text(ReadOption.ENCODING);
    try {
      return name == null
          ? null
          : Charset.forName(name.replaceFirst("(?i)^latin-", "latin")).name();
    } catch (IllegalArgumentException e) {
      throw values.invalid(
          ReadOption.ENCODING, "a character set such as 'utf-8', 'utf-16le' or 'windows-1252'");
    }
  }

  private static ValueRules rules(OptionValues values) {
    String decimalMark = values.choice(ReadOption.DECIMAL_SEPARATOR, ".", ",");
    String thousands = values.text(ReadOption.THOUSANDS);
    if (thousands != null
        && (!thousands.matches("[^\\d+\\-eE]?") || thousands.equals(decimalMark))) {
      throw values.invalid(
          ReadOption.THOUSANDS, "one character other than the decimal separator, or ''");
    }
    String dateOrder = values.choice(ReadOption.DATE_ORDER, "dmy", "mdy");
    int allowed = Spelling.ALL;
    allowed &= ".".equals(decimalMark) || ",".equals(thousands) ? ~Spelling.COMMA_NUMBER.bit() : -1;
    allowed &= ",".equals(decimalMark) || ".".equals(thousands) ? ~Spelling.POINT_NUMBER.bit() : -1;
    allowed &= "dmy".equals(dateOrder) ? ~Spelling.MONTH_FIRST.bit() : -1;
    allowed &= "mdy".equals(dateOrder) ? ~Spelling.DAY_FIRST.bit() : -1;
    List<String> formats =
        Stream.of(ReadOption.DATE_FORMAT, ReadOption.TIMESTAMP_FORMAT)
            .map(values::text)
            .filter(Objects::nonNull)
            .toList();
    return new ValueRules(allowed, thousands, formats, values.text(ReadOption.NULL_VALUES) == null);
  }

  public CsvOptions withColumns(List<Field> columns) {
    return new CsvOptions(
        syntax,
        encoding,
        compression,
        zipEntry,
        skip,
        header,
        headerRows,
        skipFooter,
        nullValues,
        rules,
        columns,
        names,
        types,
        allText,
        skipsBadRows,
        union);
  }

  /** Gives the type that the user gave a column, if any. */
  public Function<String, @Nullable DataType> declaredTypes() {
    Map<String, DataType> byKey = new HashMap<>();
    Stream.concat(types.stream(), columns.stream())
        .forEach(field -> byKey.put(ColumnNames.key(field.name()), field.type()));
    return name -> byKey.getOrDefault(ColumnNames.key(name), allText ? DataType.VARCHAR : null);
  }
}
