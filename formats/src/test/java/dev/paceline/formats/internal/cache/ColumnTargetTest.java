package dev.paceline.formats.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextColumn;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnTargetTest {
  /** The chunk's rows are its first entry, a null and its second. It never uses the third. */
  @ParameterizedTest
  @CsvSource({
    "127, 126, 0, 5, true",
    "128, 127, 0, 5, true",
    "129, 128, 0, 5, true",
    "300, 299, 128, 5, true",
    "10, 9, 0, 999, true",
    "10, 9, 999, 5, false",
    "300, 999, 200, 5, false"
  })
  void byteCodesKeepTheirTextsInASharedDictionaryOfAnySize(
      int entries, int first, int second, int unused, boolean shares) {
    TextColumn shared = texts(IntStream.range(0, entries).toArray());
    ByteColumn codes = new ByteColumn(new byte[] {0, 0, 1}, 3, new long[] {0b101});
    DictionaryColumn own = new DictionaryColumn(codes, texts(first, second, unused));

    DictionaryColumn adapted =
        (DictionaryColumn) new ColumnTarget(DataType.VARCHAR, shared).adapt(own, DataType.VARCHAR);

    assertThat(IntStream.range(0, 3).mapToObj(i -> JavaValues.get(adapted, DataType.VARCHAR, i)))
        .containsExactly("t" + first, null, "t" + second);
    assertThat(adapted.dictionary()).isSameAs(shares ? shared : own.dictionary());
  }

  private static TextColumn texts(int... numbers) {
    TextBuilder texts = new TextBuilder(numbers.length);
    IntStream.of(numbers).forEach(number -> texts.append("t" + number));
    return texts.build();
  }
}
