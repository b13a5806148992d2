package dev.paceline.columnar.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes columns out of other columns, whatever their encodings. */
public final class Columns {
  private Columns() {}

  public static Column nulls(DataType type, int length) {
    long[] validity = new long[Bits.words(length)];
    return switch (type.storage()) {
      case INTEGRAL -> new ByteColumn(new byte[length], length, validity);
      case FLOATING -> new DoubleColumn(new double[length], length, validity);
      case TEXT -> new TextColumn(new byte[0], new int[length + 1], length, validity);
    };
  }

  /** The column with a null row in front, so that gathering row 0 stands for a missing row. */
  public static Column withNullFirst(DataType type, Column column) {
    return concat(type, List.of(nulls(type, 1), column));
  }

  /** Joins columns of one type end to end. Text stays in a dictionary if most of it was in one. */
  public static Column concat(DataType type, List<Column> parts) {
    if (parts.size() <= 1) {
      return parts.isEmpty() ? ColumnBuilder.of(type, 0).build() : parts.get(0);
    }
    int length = Capacity.checked(parts.stream().mapToLong(Column::length).sum());
    if (type.isFloating()) {
      return concatDoubles(parts, length);
    }
    if (parts.stream().allMatch(IntegerColumn.class::isInstance)) {
      return concatIntegers(parts.stream().map(IntegerColumn.class::cast).toList(), length);
    }
    if (shareOneDictionary(parts)) {
      List<IntegerColumn> codes =
          parts.stream().map(part -> ((DictionaryColumn) part).codes()).toList();
      return new DictionaryColumn(
          concatIntegers(codes, length), ((DictionaryColumn) parts.get(0)).dictionary());
    }
    if (isMostlyInSmallDictionaries(parts, length)) {
      return concatDictionaries(parts, length);
    }
    if (parts.stream().allMatch(TextColumn.class::isInstance)) {
      return concatText(parts, length);
    }
    ColumnBuilder builder = ColumnBuilder.of(type, length);
    parts.forEach(builder::appendAll);
    return builder.build();
  }

  private static IntegerColumn concatIntegers(List<IntegerColumn> parts, int length) {
    long[] validity = concatValidity(parts, length);
    IntegerColumn whole =
        switch (parts.stream().mapToInt(IntegerColumn::width).max().orElse(Byte.BYTES)) {
          case Byte.BYTES -> new ByteColumn(new byte[length], length, validity);
          case Short.BYTES -> new ShortColumn(new short[length], length, validity);
          case Integer.BYTES -> new IntColumn(new int[length], length, validity);
          default -> new LongColumn(new long[length], length, validity);
        };
    int at = 0;
    for (IntegerColumn part : parts) {
      part.copyTo(whole.array(), at);
      at += part.length();
    }
    return whole;
  }

  private static DoubleColumn concatDoubles(List<Column> parts, int length) {
    double[] values = new double[length];
    int at = 0;
    for (Column part : parts) {
      System.arraycopy(((DoubleColumn) part).values(), 0, values, at, part.length());
      at += part.length();
    }
    return new DoubleColumn(values, length, concatValidity(parts, length));
  }

  private static boolean shareOneDictionary(List<Column> parts) {
    return parts.get(0) instanceof DictionaryColumn first
        && parts.stream()
            .allMatch(
                part ->
                    part instanceof DictionaryColumn other
                        && other.dictionary() == first.dictionary());
  }

  private static TextColumn concatText(List<Column> parts, int length) {
    int[] offsets = new int[length + 1];
    int at = 0;
    for (Column part : parts) {
      int[] source = ((TextColumn) part).offsets();
      Capacity.checked((long) offsets[at] + source[part.length()] - source[0]);
      int shift = offsets[at] - source[0];
      for (int row = 1; row <= part.length(); row++) {
        offsets[++at] = source[row] + shift;
      }
    }
    byte[] bytes = new byte[offsets[length]];
    at = 0;
    for (Column part : parts) {
      TextColumn text = (TextColumn) part;
      int size = offsets[at + text.length()] - offsets[at];
      System.arraycopy(text.bytes(), text.offsets()[0], bytes, offsets[at], size);
      at += text.length();
    }
    return new TextColumn(bytes, offsets, length, concatValidity(parts, length));
  }

  /** Merging dictionaries pays while they hold far fewer texts than there are rows. */
  private static boolean isMostlyInSmallDictionaries(List<Column> parts, int length) {
    long texts = 0;
    TextColumn previous = null;
    for (Column part : parts) {
      if (!(part instanceof DictionaryColumn encoded)) {
        texts += part.length();
      } else if (encoded.dictionary() != previous) {
        previous = encoded.dictionary();
        texts += previous.length();
      }
    }
    return previous != null && texts <= length / 2;
  }

  private static DictionaryColumn concatDictionaries(List<Column> parts, int length) {
    TextInterner merged = new TextInterner();
    long[] codes = new long[length];
    TextColumn previous = null;
    int[] recoded = new int[0];
    int at = 0;
    for (Column part : parts) {
      DictionaryColumn encoded = part instanceof DictionaryColumn dictionary ? dictionary : null;
      TextColumn texts = encoded == null ? (TextColumn) part : encoded.dictionary();
      if (texts != previous) {
        previous = texts;
        recoded = new int[texts.length()];
        int[] offsets = texts.offsets();
        Arrays.setAll(
            recoded, code -> merged.intern(texts.bytes(), offsets[code], offsets[code + 1]));
      }
      for (int row = 0; row < part.length(); row++) {
        codes[at++] = part.isNull(row) ? 0 : recoded[encoded == null ? row : encoded.code(row)];
      }
    }
    return new DictionaryColumn(
        IntegerColumn.narrowest(codes, length, concatValidity(parts, length)), merged.entries());
  }

  private static long @Nullable [] concatValidity(List<? extends Column> parts, int length) {
    if (parts.stream().noneMatch(Column::mayHaveNulls)) {
      return null;
    }
    long[] validity = Bits.allSet(length);
    int at = 0;
    for (Column part : parts) {
      for (int row = 0; part.mayHaveNulls() && row < part.length(); row++) {
        if (part.isNull(row)) {
          Bits.clear(validity, at + row);
        }
      }
      at += part.length();
    }
    return validity;
  }
}
