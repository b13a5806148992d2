package dev.paceline.plan.internal.testing;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.columnar.internal.TextInterner;
import dev.paceline.plan.internal.runtime.Numerics;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Seeded values and columns, in every encoding that can hold them. */
public final class RandomData {
  private static final List<String> TEXTS =
      List.of(
          "", "a", "ab", "b", "Zebra", "é", "日本", "😀", "a rather longer text than eight bytes");
  private static final List<Double> DOUBLES =
      List.of(
          0.0,
          -0.0,
          1.0,
          -2.5,
          0.1,
          1e300,
          -Double.MIN_VALUE,
          Double.NaN,
          Double.POSITIVE_INFINITY);

  private final Random random;

  public RandomData(long seed) {
    random = new Random(seed);
  }

  public int below(int bound) {
    return random.nextInt(bound);
  }

  public <T> T oneOf(List<T> items) {
    return items.get(below(items.size()));
  }

  /** Values of one size class and share of nulls, as a real chunk has. */
  public List<Object> values(DataType type, int count) {
    int bits = oneOf(List.of(2, 2, 3, 7, 15, 31, 63, 126));
    int nullEvery = oneOf(List.of(2, 10, Integer.MAX_VALUE, Integer.MAX_VALUE));
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      values.add(below(nullEvery) == 0 ? null : value(type, bits));
    }
    return values;
  }

  public Object value(DataType type, int bits) {
    if (type.storage() != DataType.Storage.INTEGRAL) {
      return type.isFloating() ? oneOf(DOUBLES) : oneOf(TEXTS);
    }
    BigInteger max =
        type.isDecimal()
            ? BigInteger.TEN.pow(type.precision()).subtract(BigInteger.ONE)
            : BigInteger.valueOf(Numerics.max(type));
    BigInteger min = type.isDecimal() ? max.negate() : BigInteger.valueOf(Numerics.min(type));
    BigInteger digits =
        below(4) == 0
            ? BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE)
            : new BigInteger(1 + below(bits), random);
    digits = (random.nextBoolean() ? digits : digits.not()).max(min).min(max);
    return type.isDecimal()
        ? new BigDecimal(digits, type.scale())
        : JavaValues.fromLong(type, digits.longValue());
  }

  public Batch batch(List<DataType> types, int count) {
    return new Batch(types.stream().map(type -> column(type, values(type, count))).toList(), count);
  }

  public Column column(DataType type, List<Object> values) {
    Column plain =
        Batch.ofRows(List.of(type), values.stream().map(Collections::singletonList).toList())
            .column(0);
    if (values.isEmpty() || random.nextBoolean()) {
      return plain;
    }
    long[] longs = new long[values.size()];
    if (plain instanceof IntegerColumn integers) {
      integers.read(0, longs.length, longs);
      return new LongColumn(longs, longs.length, plain.validity());
    }
    if (plain instanceof TextColumn text) {
      TextInterner dictionary = new TextInterner();
      dictionary.intern(new byte[] {'?'}, 0, 1);
      Arrays.setAll(
          longs,
          row ->
              text.isNull(row)
                  ? 0
                  : dictionary.intern(text.bytes(), text.offsets()[row], text.offsets()[row + 1]));
      return new DictionaryColumn(
          IntegerColumn.narrowest(longs, longs.length, text.validity()), dictionary.entries());
    }
    return plain;
  }
}
