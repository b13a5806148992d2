package dev.paceline.formats.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.text.TextColumns;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The columns that come from the paths of a table's files: {@code key=value} folders and filename.
 */
final class PathColumns {
  /** A column with a row for each file. */
  record PathColumn(String name, DataType type, Column byFile) {}

  static final String FILE_NAME = "filename";

  private PathColumns() {}

  static List<PathColumn> of(List<TableFile> files, CsvOptions options) {
    Map<String, String> names = new LinkedHashMap<>();
    Map<String, @Nullable String[]> values = new HashMap<>();
    for (int index = 0; index < files.size(); index++) {
      for (Map.Entry<String, String> pair : pairs(files.get(index).name(), options.union())) {
        String key = ColumnNames.key(pair.getKey());
        names.putIfAbsent(key, pair.getKey());
        values.computeIfAbsent(key, unused -> new String[files.size()])[index] =
            pair.getValue().equals(FileNames.NULL_KEY) ? null : pair.getValue();
      }
    }
    Function<String, @Nullable DataType> declared = options.declaredTypes();
    List<PathColumn> columns = new ArrayList<>();
    names.forEach(
        (key, name) -> {
          boolean isFileName = options.union().addsFileName() && key.equals(FILE_NAME);
          columns.add(
              type(
                  name,
                  requireNonNull(values.get(key)),
                  isFileName ? DataType.VARCHAR : declared.apply(name)));
        });
    return columns;
  }

  private static List<Map.Entry<String, String>> pairs(String path, CsvOptions.Union union) {
    List<Map.Entry<String, String>> pairs = new ArrayList<>();
    String[] parts = path.split("/", -1);
    for (int i = 0; union.addsPathKeys() && i < parts.length - 1; i++) {
      int equals = parts[i].indexOf('=');
      if (equals > 0) {
        pairs.add(
            Map.entry(
                decode(parts[i].substring(0, equals)), decode(parts[i].substring(equals + 1))));
      }
    }
    if (union.addsFileName()) {
      pairs.add(Map.entry(FILE_NAME, path));
    }
    return pairs;
  }

  /** Writers escape characters as in URLs, but leave the plus sign alone. */
  private static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  private static PathColumn type(
      String name, @Nullable String[] texts, @Nullable DataType declared) {
    TextColumns.Typed typed = TextColumns.parse(Arrays.asList(texts), declared);
    if (typed.misfit() != null) {
      throw new QueryException(
          ErrorCode.INVALID_CAST,
          "Cannot read the folder %s=%s as %s. Declare \"%1$s\" as VARCHAR to keep it."
              .formatted(name, typed.misfit(), typed.type()));
    }
    return new PathColumn(
        name,
        typed.type(),
        typed.column() instanceof TextColumn flat ? encode(flat) : typed.column());
  }

  /** Each value will fill whole chunks, which only a dictionary makes cheap. */
  private static Column encode(TextColumn flat) {
    TextInterner dictionary = new TextInterner();
    long[] codes = new long[flat.length()];
    for (int row = 0; row < codes.length; row++) {
      codes[row] =
          flat.isNull(row)
              ? 0
              : dictionary.intern(flat.bytes(), flat.offsets()[row], flat.offsets()[row + 1]);
    }
    return dictionary.size() == 0
        ? flat
        : new DictionaryColumn(
            IntegerColumn.narrowest(codes, codes.length, flat.validity()), dictionary.entries());
  }
}
