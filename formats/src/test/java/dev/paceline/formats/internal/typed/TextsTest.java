package dev.paceline.formats.internal.typed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.TextBuilder;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextsTest {
  /** The trial of the first rows must not mistake the largest dictionary for free text. */
  @ParameterizedTest
  @CsvSource({"70000, 3, true", "70000, 16000, true", "70000, 9000000, false", "63, 3, false"})
  void textGetsADictionaryIfItRepeats(int rows, int distinct, boolean coded) {
    List<String> values =
        new Random(1).ints(rows, 0, distinct).mapToObj(n -> n % 997 == 0 ? null : "t" + n).toList();
    TextBuilder plain = new TextBuilder(rows);
    values.forEach(value -> JavaValues.append(plain, DataType.VARCHAR, value));

    Column column = Texts.encodedIfRepetitive(plain.build());

    assertThat(column instanceof DictionaryColumn).isEqualTo(coded);
    assertThat(
            IntStream.range(0, rows)
                .mapToObj(row -> JavaValues.get(column, DataType.VARCHAR, row))
                .toList())
        .isEqualTo(values);
  }
}
