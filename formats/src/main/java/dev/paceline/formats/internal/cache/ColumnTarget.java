package dev.paceline.formats.internal.cache;

import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.formats.internal.table.Widening;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The form in which a table wants a column of all its chunks: one type, and for repetitive text one
 * dictionary, so that operators can do their work once for each text. Thread-safe.
 */
public final class ColumnTarget implements Serializable {
  private final DataType type;
  private final @Nullable TextColumn dictionary;
  private transient @Nullable TextInterner codes;

  /** The columns that were found to have other texts. Every scan offers them again. */
  private transient @Nullable Set<Column> misfits;

  /** The dictionary's texts must be distinct. A chunk that has others keeps its own. */
  public ColumnTarget(DataType type, @Nullable TextColumn dictionary) {
    this.type = type;
    this.dictionary = dictionary;
  }

  public DataType type() {
    return type;
  }

  /** Returns the column itself if it is already in form. */
  public Column adapt(Column column, DataType from) {
    Column widened = Widening.column(column, from, type);
    return dictionary != null
            && widened instanceof DictionaryColumn encoded
            && encoded.dictionary() != dictionary
            && !misfits().contains(encoded)
        ? recode(encoded, dictionary)
        : widened;
  }

  /** A column for the rows of a file that lacks it. Codes take a quarter of what offsets would. */
  public Column nulls(int rows) {
    return dictionary == null
        ? Columns.nulls(type, rows)
        : new DictionaryColumn((IntegerColumn) Columns.nulls(DataType.TINYINT, rows), dictionary);
  }

  /** Joins columns that are in this form end to end. */
  public Column join(List<Column> parts) {
    if (dictionary != null && parts.stream().allMatch(this::isShared)) {
      List<Column> codesOfParts =
          parts.stream().<Column>map(part -> ((DictionaryColumn) part).codes()).toList();
      return new DictionaryColumn(
          (IntegerColumn) Columns.concat(DataType.INTEGER, codesOfParts), dictionary);
    }
    return adapt(Columns.concat(type, parts), type);
  }

  private boolean isShared(Column column) {
    return column instanceof DictionaryColumn encoded && encoded.dictionary() == dictionary;
  }

  /** A column in this form, without what all chunks share. */
  Column ownPart(Column column) {
    return isShared(column) ? ((DictionaryColumn) column).codes() : column;
  }

  private Column recode(DictionaryColumn column, TextColumn shared) {
    TextInterner known = codes(shared);
    TextColumn own = column.dictionary();
    int[] recoded = new int[own.length()];
    Arrays.setAll(
        recoded, code -> known.find(own.bytes(), own.offsets()[code], own.offsets()[code + 1]));
    if (column.codes() instanceof ByteColumn narrow
        && shared.length() <= Byte.MAX_VALUE
        && Arrays.stream(recoded).allMatch(code -> code >= 0)) {
      return new DictionaryColumn(recodeBytes(narrow, recoded), shared);
    }
    long[] values = new long[column.length()];
    column.codes().read(0, values.length, values);
    long signs = 0;
    for (int row = 0; row < values.length; row++) {
      values[row] = column.isNull(row) ? 0 : recoded[(int) values[row]];
      signs |= values[row];
    }
    if (signs < 0) {
      misfits().add(column);
      return column;
    }
    return new DictionaryColumn(
        IntegerColumn.narrowest(values, values.length, column.validity()), shared);
  }

  private synchronized Set<Column> misfits() {
    if (misfits == null) {
      misfits = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    }
    return misfits;
  }

  /** The common case, which a table that does not fit in memory meets in every query. */
  private static ByteColumn recodeBytes(ByteColumn codes, int[] recoded) {
    byte[] table = new byte[1 << Byte.SIZE];
    for (int code = 0; code < Math.min(recoded.length, table.length); code++) {
      table[code] = (byte) recoded[code];
    }
    byte[] from = codes.values();
    byte[] to = new byte[codes.length()];
    for (int row = 0; row < to.length; row++) {
      to[row] = table[from[row] & 0xFF];
    }
    for (int row = 0; codes.mayHaveNulls() && row < to.length; row++) {
      to[row] = codes.isNull(row) ? 0 : to[row];
    }
    return new ByteColumn(to, to.length, codes.validity());
  }

  private synchronized TextInterner codes(TextColumn shared) {
    if (codes == null) {
      codes = new TextInterner();
      for (int code = 0; code < shared.length(); code++) {
        codes.intern(shared.bytes(), shared.offsets()[code], shared.offsets()[code + 1]);
      }
    }
    return codes;
  }
}
