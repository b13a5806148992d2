package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.columnar.internal.WideColumn;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.HashSet;
import java.util.Set;

/** The items of an IN list, for generated code to test values against. */
public final class ConstantSet {
  private final LongIndex numbers = new LongIndex(0);

  /** Rejects most other numbers with a branch that is well predicted. */
  private final KeyBitmap likelyNumbers;

  private final Set<Int128> wideNumbers = new HashSet<>();
  private final TextInterner texts = new TextInterner();

  /** The values of a column that has neither nulls nor a dictionary. */
  public ConstantSet(Column items) {
    long[] words = new long[items.length()];
    int count = 0;
    for (int row = 0; row < items.length(); row++) {
      if (items instanceof TextColumn text) {
        texts.intern(text.bytes(), text.offsets()[row], text.offsets()[row + 1]);
      } else if (items instanceof DoubleColumn doubles) {
        words[count++] = Numerics.keyBits(doubles.getDouble(row));
      } else if (items instanceof IntegerColumn integers) {
        words[count++] = integers.getLong(row);
      } else {
        Int128 number = ((WideColumn) items).get(row);
        if (number.fitsLong()) {
          words[count++] = number.low();
        } else {
          wideNumbers.add(number);
        }
      }
    }
    numbers.insert(new long[][] {words}, count, new int[count]);
    likelyNumbers = new KeyBitmap(words, count, true);
  }

  public boolean contains(long value) {
    return likelyNumbers.mayHold(value) && numbers.find(value) != Words.NO_ID;
  }

  public boolean contains(double value) {
    return contains(Numerics.keyBits(value));
  }

  public boolean contains(Int128 value) {
    return value.fitsLong() ? contains(value.low()) : wideNumbers.contains(value);
  }

  public boolean contains(Text value) {
    return texts.find(value.bytes(), value.start(), value.end()) != TextInterner.ABSENT;
  }
}
