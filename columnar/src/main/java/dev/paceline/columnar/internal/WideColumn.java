package dev.paceline.columnar.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** 128-bit whole numbers, for the digits of decimals that do not fit in a long. */
public final class WideColumn extends Column {
  private final long[] high;
  private final long[] low;

  public WideColumn(long[] high, long[] low, int length, long @Nullable [] validity) {
    super(length, validity);
    this.high = high;
    this.low = low;
  }

  public long[] high() {
    return high;
  }

  public long[] low() {
    return low;
  }

  public Int128 get(int row) {
    return new Int128(high[row], low[row]);
  }

  @Override
  public WideColumn gather(int[] rows, int count) {
    long[] gatheredHigh = new long[count];
    long[] gatheredLow = new long[count];
    for (int i = 0; i < count; i++) {
      gatheredHigh[i] = high[rows[i]];
      gatheredLow[i] = low[rows[i]];
    }
    return new WideColumn(gatheredHigh, gatheredLow, count, gatherValidity(rows, count));
  }

  @Override
  WideColumn copyRange(int from, int to) {
    return new WideColumn(
        Arrays.copyOfRange(high, from, to),
        Arrays.copyOfRange(low, from, to),
        to - from,
        copyValidity(from, to));
  }

  @Override
  long valueBytes() {
    return 8L * high.length + 8L * low.length;
  }
}
