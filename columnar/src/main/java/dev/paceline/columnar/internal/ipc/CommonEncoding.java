package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.ShortColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.WideColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Brings one field's columns to a single encoding, as an Arrow schema fixes one for all batches.
 * Columns that agree already, as those of a single batch do, are left as they are.
 */
final class CommonEncoding {
  private CommonEncoding() {}

  static List<Column> of(List<Column> columns) {
    if (columns.stream().allMatch(DictionaryColumn.class::isInstance)) {
      return withOneDictionary(columns.stream().map(DictionaryColumn.class::cast).toList());
    }
    return widened(
        columns.stream()
            .map(column -> column instanceof DictionaryColumn encoded ? encoded.flatten() : column)
            .toList());
  }

  /** A file may not replace a dictionary, so different ones are joined end to end. */
  private static List<Column> withOneDictionary(List<DictionaryColumn> columns) {
    IdentityHashMap<TextColumn, Integer> firstCodes = new IdentityHashMap<>();
    List<Column> dictionaries = new ArrayList<>();
    List<Column> codes = new ArrayList<>();
    int entries = 0;
    for (DictionaryColumn column : columns) {
      Integer firstCode = firstCodes.putIfAbsent(column.dictionary(), entries);
      codes.add(shifted(column.codes(), firstCode == null ? entries : firstCode));
      if (firstCode == null) {
        dictionaries.add(column.dictionary());
        entries += column.dictionary().length();
      }
    }
    TextColumn joined = (TextColumn) Columns.concat(DataType.VARCHAR, dictionaries);
    return widened(codes).stream()
        .<Column>map(part -> new DictionaryColumn((IntegerColumn) part, joined))
        .toList();
  }

  private static IntegerColumn shifted(IntegerColumn codes, int shift) {
    if (shift == 0) {
      return codes;
    }
    long[] values = new long[codes.length()];
    Arrays.setAll(values, row -> codes.isNull(row) ? 0 : codes.getLong(row) + shift);
    return IntegerColumn.narrowest(values, values.length, codes.validity());
  }

  private static List<Column> widened(List<Column> columns) {
    Layout widest = columns.stream().map(Layout::of).max(Enum::compareTo).orElse(Layout.INT8);
    return columns.stream()
        .map(column -> Layout.of(column) == widest ? column : widen((IntegerColumn) column, widest))
        .toList();
  }

  private static Column widen(IntegerColumn column, Layout layout) {
    int length = column.length();
    long[] values = new long[length];
    column.read(0, length, values);
    switch (layout) {
      case INT16 -> {
        short[] shorts = new short[length];
        for (int row = 0; row < length; row++) {
          shorts[row] = (short) values[row];
        }
        return new ShortColumn(shorts, length, column.validity());
      }
      case INT32 -> {
        int[] ints = new int[length];
        Arrays.setAll(ints, row -> (int) values[row]);
        return new IntColumn(ints, length, column.validity());
      }
      case INT128 -> {
        long[] signs = new long[length];
        Arrays.setAll(signs, row -> values[row] >> 63);
        return new WideColumn(signs, values, length, column.validity());
      }
      default -> {
        return new LongColumn(values, length, column.validity());
      }
    }
  }
}
