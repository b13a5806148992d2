package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.io.EightBytes;
import org.jspecify.annotations.Nullable;

/** Collects true and false. */
final class BooleanValues extends TypedValues {
  private static final long LOWER_CASE = EightBytes.repeat(0x20);
  private static final long TRUE = EightBytes.at("true\0\0\0\0".getBytes(UTF_8), 0);
  private static final long FALSE = EightBytes.at("false\0\0\0".getBytes(UTF_8), 0);

  BooleanValues(@Nullable DataType declared, long[] room) {
    super(Spelling.BOOLEAN, declared, room);
  }

  @Override
  int addPlain(FieldBlock block, int field, int firstRow, boolean decided) {
    int row = firstRow;
    for (; row < block.rows; row++) {
      int length = block.end(row, field) - block.start(row, field);
      long letters = EightBytes.at(block.bytes, block.start(row, field)) | LOWER_CASE;
      long word = length < Long.BYTES ? letters & ((1L << (Byte.SIZE * length)) - 1) : 0;
      if (word != TRUE && word != FALSE) {
        break;
      }
      values[size++] = word == TRUE ? 1 : 0;
    }
    return row;
  }

  @Override
  boolean add(ValueReader reader) {
    values[size++] = reader.truth() ? 1 : 0;
    return true;
  }

  @Override
  Column build(DataType type) {
    return integers();
  }
}
