package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.load.PathColumns.PathColumn;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.typed.Conversions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Matches the columns of files that carry their own types, and settles the type of each. */
record TypedColumns(List<TypedFile> files, List<Output> outputs, List<String> warnings) {
  /**
   * A column of the table.
   *
   * @param places for each file, the column's index in it, or {@link TableColumn#ABSENT}
   * @param inPaths present if no file has the column, but their paths do
   */
  record Output(String name, DataType type, List<Integer> places, @Nullable PathColumn inPaths) {}

  /** The files come back with their columns in the table's types. */
  static TypedColumns of(
      String location, List<TypedFile> files, List<PathColumn> pathColumns, CsvOptions options) {
    List<String> warnings = new ArrayList<>();
    Map<String, Output> byKey = match(files, options.union().byPosition());
    List<Integer> nowhere = Collections.nCopies(files.size(), TableColumn.ABSENT);
    if (options.union().addsFileName() && byKey.containsKey(PathColumns.FILE_NAME)) {
      throw new QueryException(
          ErrorCode.AMBIGUOUS_NAME,
          location + " already has a column \"filename\". Drop the option filename.");
    }
    pathColumns.forEach(
        it ->
            byKey.putIfAbsent(
                ColumnNames.key(it.name()), new Output(it.name(), it.type(), nowhere, it)));
    for (Field typed : options.types()) {
      Output found = find(location, byKey, typed.name());
      byKey.put(
          ColumnNames.key(found.name),
          new Output(found.name, typed.type(), found.places, found.inPaths));
    }
    List<Output> outputs = new ArrayList<>();
    for (Field field : options.columns()) {
      Output found = find(location, byKey, field.name());
      byKey.remove(ColumnNames.key(found.name));
      outputs.add(new Output(field.name(), field.type(), found.places, found.inPaths));
    }
    Function<String, @Nullable DataType> declared = options.declaredTypes();
    for (Output output : byKey.values()) {
      if (output.inPaths != null || options.columns().isEmpty()) {
        outputs.add(
            output.type.equals(DataType.NULL)
                ? new Output(output.name, DataType.VARCHAR, output.places, null)
                : output);
        if (declared.apply(output.name) == null) {
          conflict(files, output).ifPresent(text -> warnings.add(location + text));
        }
      }
    }
    drift(files, outputs).ifPresent(text -> warnings.add(location + text));
    if (outputs.isEmpty()) {
      outputs.add(new Output("column_1", DataType.VARCHAR, nowhere, null));
    }
    return new TypedColumns(
        IntStream.range(0, files.size()).mapToObj(file -> converted(files, file, outputs)).toList(),
        outputs,
        warnings);
  }

  Schema schema() {
    return new Schema(
        outputs.stream().map(output -> new Field(output.name, output.type, true)).toList());
  }

  private static Map<String, Output> match(List<TypedFile> files, boolean byPosition) {
    Map<String, Output> matched = new LinkedHashMap<>();
    for (int file = 0; file < files.size(); file++) {
      Schema schema = files.get(file).schema();
      List<String> names = ColumnNames.distinct(schema.names());
      for (int place = 0; place < names.size(); place++) {
        String key = byPosition ? Integer.toString(place) : ColumnNames.key(names.get(place));
        Output known = matched.get(key);
        if (known == null) {
          TableColumns.checkSize(files.size(), matched.size() + 1);
          known =
              new Output(
                  names.get(place),
                  DataType.NULL,
                  new ArrayList<>(Collections.nCopies(files.size(), TableColumn.ABSENT)),
                  null);
        }
        known.places.set(file, place);
        matched.put(
            key,
            new Output(
                known.name,
                Conversions.common(known.type, schema.type(place)),
                known.places,
                null));
      }
    }
    Iterator<String> names =
        ColumnNames.distinct(matched.values().stream().map(Output::name).toList()).iterator();
    Map<String, Output> byKey = new LinkedHashMap<>();
    for (Output output : matched.values()) {
      String name = names.next();
      byKey.put(ColumnNames.key(name), new Output(name, output.type, output.places, null));
    }
    return byKey;
  }

  private static Output find(String location, Map<String, Output> byKey, String name) {
    Output found = byKey.get(ColumnNames.key(name));
    if (found == null) {
      throw new QueryException(
          ErrorCode.UNKNOWN_COLUMN,
          "%s has no column \"%s\" to declare a type for.%s"
              .formatted(
                  location,
                  name,
                  NearNames.hint(name, byKey.values().stream().map(Output::name).toList())));
    }
    return found;
  }

  private static TypedFile converted(List<TypedFile> files, int file, List<Output> outputs) {
    List<DataType> types = new ArrayList<>(files.get(file).schema().types());
    for (Output output : outputs) {
      if (output.places.get(file) != TableColumn.ABSENT) {
        types.set(output.places.get(file), output.type);
      }
    }
    return ConvertedFiles.of(files.get(file), List.copyOf(types));
  }

  private static Optional<String> conflict(List<TypedFile> files, Output output) {
    for (int file = 0; file < files.size() && output.type.equals(DataType.VARCHAR); file++) {
      int place = output.places.get(file);
      DataType own =
          place == TableColumn.ABSENT ? DataType.NULL : files.get(file).schema().type(place);
      if (!own.equals(DataType.NULL) && !own.equals(DataType.VARCHAR)) {
        return Optional.of(
            ", column \"%s\": read as text, since it is %s in %s but of another type in other files. Use the option types to settle it."
                .formatted(output.name, own, files.get(file).file().name()));
      }
    }
    return Optional.empty();
  }

  private static Optional<String> drift(List<TypedFile> files, List<Output> outputs) {
    List<String> gaps = new ArrayList<>();
    for (Output output : outputs) {
      IntStream.range(0, output.inPaths == null ? files.size() : 0)
          .filter(
              file -> output.places.get(file) == TableColumn.ABSENT && files.get(file).rows() > 0)
          .findFirst()
          .ifPresent(
              file ->
                  gaps.add(
                      "\"%s\" is not in %s"
                          .formatted(Excerpt.of(output.name), files.get(file).file().name())));
    }
    return TableWarnings.drift(gaps);
  }
}
