package dev.paceline.formats.internal.io;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextColumn;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;

/** Writes the leaves of a record, each after a tag: column values, arrays and dictionaries. */
final class ValueCodec {
  private static final int TEXT = -1;
  private static final int DECIMAL = -2;
  private static final int DOUBLE = -3;
  private static final int FLOAT = -4;
  private static final int CHARS = -5;
  private static final int LONGS = -6;
  private static final int TEXTS = -7;

  /** The classes that are stored as one number, tagged by their place here, and their types. */
  private static final List<Class<?>> CLASSES =
      List.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class);

  private static final List<DataType> TYPES =
      List.of(
          DataType.BOOLEAN,
          DataType.TINYINT,
          DataType.SMALLINT,
          DataType.INTEGER,
          DataType.BIGINT,
          DataType.DATE,
          DataType.TIME,
          DataType.TIMESTAMP);

  private ValueCodec() {}

  static void write(ByteSink out, Object value) {
    int tag = CLASSES.indexOf(value.getClass());
    if (tag >= 0) {
      out.putNumber(tag);
      out.putNumber(JavaValues.toLong(TYPES.get(tag), value));
    } else if (value instanceof char[] chars) {
      out.putNumber(CHARS);
      out.putBlock(Character.BYTES * chars.length).asCharBuffer().put(chars);
    } else if (value instanceof long[] longs) {
      out.putNumber(LONGS);
      out.putBlock(Long.BYTES * longs.length).asLongBuffer().put(longs);
    } else if (value instanceof TextColumn texts) {
      int size = texts.offsets()[texts.length()];
      out.putNumber(TEXTS);
      out.putBlock(size).put(texts.bytes(), 0, size);
      out.putBlock(Integer.BYTES * (texts.length() + 1))
          .asIntBuffer()
          .put(texts.offsets(), 0, texts.length() + 1);
    } else {
      out.putNumber(tagOfSpelled(value));
      out.putText(value.toString());
    }
  }

  /** These classes read back exactly what they print. */
  private static int tagOfSpelled(Object value) {
    if (value instanceof String) {
      return TEXT;
    }
    if (value instanceof BigDecimal) {
      return DECIMAL;
    }
    if (value instanceof Double || value instanceof Float) {
      return value instanceof Double ? DOUBLE : FLOAT;
    }
    throw new IllegalArgumentException("Cannot encode a " + value.getClass());
  }

  static Object read(ByteBuffer in) {
    int tag = (int) ByteSink.readNumber(in);
    return switch (tag) {
      case TEXT -> ByteSink.readText(in);
      case DECIMAL -> new BigDecimal(ByteSink.readText(in));
      case DOUBLE -> Double.valueOf(ByteSink.readText(in));
      case FLOAT -> Float.valueOf(ByteSink.readText(in));
      case CHARS -> readChars(ByteSink.readBlock(in));
      case LONGS -> readLongs(ByteSink.readBlock(in));
      case TEXTS -> readTexts(ByteSink.readBytes(in), ByteSink.readBlock(in));
      default -> JavaValues.fromLong(TYPES.get(tag), ByteSink.readNumber(in));
    };
  }

  private static char[] readChars(ByteBuffer block) {
    char[] chars = new char[block.remaining() / Character.BYTES];
    block.asCharBuffer().get(chars);
    return chars;
  }

  private static long[] readLongs(ByteBuffer block) {
    long[] longs = new long[block.remaining() / Long.BYTES];
    block.asLongBuffer().get(longs);
    return longs;
  }

  private static TextColumn readTexts(byte[] bytes, ByteBuffer block) {
    int[] offsets = new int[block.remaining() / Integer.BYTES];
    block.asIntBuffer().get(offsets);
    return new TextColumn(bytes, offsets, offsets.length - 1, null);
  }
}
