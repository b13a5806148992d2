package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerBuilder;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The {@link Words} of one key column that are not the value itself: texts, and the numbers that
 * are too wide or that fall in the reserved range. One thread adds; afterwards any may look up.
 */
final class KeyDomain {
  private final DataType type;
  private final TextInterner texts = new TextInterner();
  private final Map<Int128, Integer> numberIds = new HashMap<>();
  private final List<Int128> numbers = new ArrayList<>();

  KeyDomain(DataType type) {
    this.type = type;
  }

  long word(TextColumn column, int row, boolean add) {
    int from = column.offsets()[row];
    int to = column.offsets()[row + 1];
    int id = add ? texts.intern(column.bytes(), from, to) : texts.find(column.bytes(), from, to);
    return id == TextInterner.ABSENT ? Words.ABSENT : id;
  }

  /** Replaces each of some row numbers by the word for that row's text. */
  void words(TextColumn column, long[] rows, int count, boolean add) {
    texts.lookUp(column, rows, count, add);
    for (int i = 0; !add && i < count; i++) {
      rows[i] = rows[i] == TextInterner.ABSENT ? Words.ABSENT : rows[i];
    }
  }

  long word(long number, boolean add) {
    return number >= Words.FIRST_PLAIN ? number : word(Int128.of(number), add);
  }

  long word(Int128 number, boolean add) {
    if (number.fitsLong() && number.low() >= Words.FIRST_PLAIN) {
      return number.low();
    }
    Integer id = numberIds.get(number);
    if (id == null) {
      if (!add) {
        return Words.ABSENT;
      }
      id = numbers.size();
      numberIds.put(number, id);
      numbers.add(number);
    }
    return Words.FIRST_ASSIGNED + id;
  }

  /** The values of the given words. It takes over the array. */
  Column decode(long[] words, int count) {
    long[] validity = null;
    for (int i = 0; i < count; i++) {
      if (words[i] == Words.NULL) {
        validity = validity == null ? Bits.allSet(count) : validity;
        Bits.clear(validity, i);
        words[i] = 0;
      }
    }
    if (type.storage() == DataType.Storage.TEXT) {
      return texts.size() == 0
          ? Columns.nulls(type, count)
          : new DictionaryColumn(IntegerColumn.narrowest(words, count, validity), texts.entries());
    }
    if (type.isFloating()) {
      double[] values = new double[count];
      Arrays.setAll(values, i -> Double.longBitsToDouble(number(words[i]).low()));
      return new DoubleColumn(values, count, validity);
    }
    if (numbers.isEmpty()) {
      return IntegerColumn.narrowest(words, count, validity);
    }
    IntegerBuilder values = new IntegerBuilder(count);
    for (int i = 0; i < count; i++) {
      if (validity != null && !Bits.get(validity, i)) {
        values.appendNull();
      } else {
        values.append(number(words[i]));
      }
    }
    return values.build();
  }

  private Int128 number(long word) {
    return word >= Words.FIRST_PLAIN
        ? Int128.of(word)
        : numbers.get((int) (word - Words.FIRST_ASSIGNED));
  }
}
