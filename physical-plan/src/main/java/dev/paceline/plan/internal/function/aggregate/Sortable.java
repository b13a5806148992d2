package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;
import java.util.Optional;

/**
 * Recodes a value of any type as a long or a text with the same order, so that accumulators that
 * only compare and keep values need just those two forms. A double becomes a long, and a decimal
 * that may exceed a long becomes 20 characters.
 */
public final class Sortable {
  private static final int BITS_PER_CHARACTER = 7;
  private static final int CHARACTERS_PER_WORD = 10;

  private Sortable() {}

  public static Expression encode(Expression value) {
    DataType type = value.type();
    if (type.isFloating()) {
      return Invocations.call("sortable", Numerics.class, "orderedBits", DataType.BIGINT, value);
    }
    return type.mayExceedLong()
        ? Invocations.call("sortable", Sortable.class, "fromWide", DataType.VARCHAR, value)
        : value;
  }

  /** As {@link #encode}, but the two zeros become one, as they must where equal values count. */
  static Expression encodeAsKey(Expression value) {
    return value.type().isFloating()
        ? Invocations.call("sortable", Numerics.class, "sortableBits", DataType.BIGINT, value)
        : encode(value);
  }

  /** The value of a call that gives one of its encoded arguments, as the type that it had. */
  static AggregateFormula decoded(AggregateCall call, DataType type) {
    Expression result = AggregateFormula.resultOf(call, 0);
    if (!result.type().equals(type)) {
      result =
          type.isFloating()
              ? Invocations.call("value", Numerics.class, "fromOrderedBits", type, result)
              : Invocations.call("value", Sortable.class, "toWide", type, result);
    }
    return new AggregateFormula(List.of(call), result, Optional.empty());
  }

  public static Text fromWide(Int128 value, @Scratch TextBuffer out) {
    byte[] characters = out.clear().reserve(2 * CHARACTERS_PER_WORD);
    for (int i = 0; i < CHARACTERS_PER_WORD; i++) {
      int shift = BITS_PER_CHARACTER * (CHARACTERS_PER_WORD - 1 - i);
      characters[i] = (byte) (((value.high() ^ Long.MIN_VALUE) >>> shift) & 0x7F);
      characters[CHARACTERS_PER_WORD + i] = (byte) ((value.low() >>> shift) & 0x7F);
    }
    return out.text(2 * CHARACTERS_PER_WORD);
  }

  public static Int128 toWide(Text encoded) {
    long high = 0;
    long low = 0;
    for (int at = encoded.start(); at < encoded.start() + CHARACTERS_PER_WORD; at++) {
      high = (high << BITS_PER_CHARACTER) | encoded.bytes()[at];
      low = (low << BITS_PER_CHARACTER) | encoded.bytes()[at + CHARACTERS_PER_WORD];
    }
    return new Int128(high ^ Long.MIN_VALUE, low);
  }
}
