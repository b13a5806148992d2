package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.WideColumn;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Lays out numbers end to end, as the formats of columns store them. */
public final class FixedWidth {
  private FixedWidth() {}

  /** The width is 1, 2, 4, 8 or 16 bytes, and must hold the values. A null takes zeros. */
  public static byte[] bytes(Column column, int width, ByteOrder order) {
    ByteBuffer out =
        ByteBuffer.allocate(Capacity.checked((long) width * column.length())).order(order);
    for (int row = 0; row < column.length(); row++) {
      if (column instanceof DoubleColumn doubles) {
        double value = doubles.getDouble(row);
        put(
            out,
            width,
            width == Float.BYTES
                ? Float.floatToRawIntBits((float) value)
                : Double.doubleToRawLongBits(value));
      } else if (width <= Long.BYTES) {
        put(out, width, ((IntegerColumn) column).getLong(row));
      } else {
        Int128 value =
            column instanceof WideColumn wide
                ? wide.get(row)
                : Int128.of(((IntegerColumn) column).getLong(row));
        boolean highFirst = order.equals(ByteOrder.BIG_ENDIAN);
        out.putLong(highFirst ? value.high() : value.low())
            .putLong(highFirst ? value.low() : value.high());
      }
    }
    return out.array();
  }

  private static void put(ByteBuffer out, int width, long value) {
    switch (width) {
      case Byte.BYTES -> out.put((byte) value);
      case Short.BYTES -> out.putShort((short) value);
      case Integer.BYTES -> out.putInt((int) value);
      default -> out.putLong(value);
    }
  }
}
