package dev.paceline.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.testing.Loaded;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypingTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          0|-7|+5| 12 |123456789012                  => BIGINT        => 0|-7|5|12|123456789012
          9223372036854775807|-9223372036854775808   => BIGINT        => 9223372036854775807|-9223372036854775808
          1|9223372036854775808                      => DECIMAL(38,0) => 1|9223372036854775808
          1|1.5|-.25|3.                              => DECIMAL(18,2) => 1.00|1.50|-0.25|3.00
          12.0|13.0                                  => DECIMAL(18,1) => 12.0|13.0
          1234567890123456.5|0.125                   => DECIMAL(38,3) => 1234567890123456.500|0.125
          1|0.12345                                  => DOUBLE        => 1.0|0.12345
          2.5|1e3|-1E-2                              => DOUBLE        => 2.5|1000.0|-0.01
          1|NaN|NA|n/a|#N/A|null|\\N|-|.             => BIGINT        => 1|null|null|null|null|null|null|null|null
          1,5|2                                      => DECIMAL(18,1) => 1.5|2.0
          1.234|5,5                                  => DECIMAL(18,1) => 1234.0|5.5
          1,234|5.5                                  => DECIMAL(18,1) => 1234.0|5.5
          1,234|0,125                                => DECIMAL(18,3) => 1.234|0.125
          1.234.567|12                               => BIGINT        => 1234567|12
          1 234,5|1\u00a0000|1\u202f000,25           => DECIMAL(18,2) => 1234.50|1000.00|1000.25
          1'234.50|\u22123                           => DECIMAL(18,2) => 1234.50|-3.00
          TRUE|false|True                            => BOOLEAN       => true|false|true
          2024-02-29|2024/3/1|2024.03.02|2024-Mar-03 => DATE          => 2024-02-29|2024-03-01|2024-03-02|2024-03-03
          1/2/2024|1/13/2024                         => DATE          => 2024-01-02|2024-01-13
          1.2.2024|31.01.24|13-01-2024               => DATE          => 2024-02-01|2024-01-31|2024-01-13
          1/31/69|1/31/68                            => DATE          => 1969-01-31|2068-01-31
          7 Feb 2021|07FEB2021|7th February, 2021    => DATE          => 2021-02-07|2021-02-07|2021-02-07
          Sept. 5, 2024|Thursday, September 5th 2024 => DATE          => 2024-09-05|2024-09-05
          2024-01-01|0000-00-00                      => DATE          => 2024-01-01|null
          2024-01-01|2024-01-01T9:05                 => TIMESTAMP     => 2024-01-01 00:00:00|2024-01-01 09:05:00
          2024-01-01 10:00:00.1234567                => TIMESTAMP     => 2024-01-01 10:00:00.123456
          2024-01-01 00:30:00+01|2024-01-01 00:30:00 -0130 => TIMESTAMP => 2023-12-31 23:30:00|2024-01-01 02:00:00
          Tue, 05 Mar 2024 10:00:00 GMT|10/Oct/2000:13:55:36 -0700 => TIMESTAMP => 2024-03-05 10:00:00|2000-10-10 20:55:36
          1/13/2024, 12:05\u202fAM|1/2/2024 1:00 p.m. => TIMESTAMP    => 2024-01-13 00:05:00|2024-01-02 13:00:00
          6:15|11:59:59 PM|00:00:01,5                => TIME          => 06:15:00|23:59:59|00:00:01.5
          """)
  void readsAColumnAsTheNarrowestTypeThatHoldsIt(String values, String type, String expected) {
    TextColumns.Typed typed = TextColumns.parse(List.of(values.split("\\|", -1)), null);

    assertThat(typed.type()).hasToString(type);
    assertThat(spell(typed)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1|007",
        "1.5|2.5|02.5",
        "1.5|2.5|2-5",
        "1|2|-|--2",
        "1|-01",
        "1|00.5",
        "+4915112345678",
        "612 345 678",
        "192.168.100.200",
        "1,5|1.5",
        "1,23,4",
        "1|3,",
        "1|1e999",
        "1|1e-999",
        "1|0x1F",
        "1|1d",
        "1|5%",
        "1|１２",
        "1e5|12345678901234567",
        "123456789012345678901234567890123456789",
        "NA|N/A",
        "true|NA",
        "T|F",
        "yes|no",
        "true|1",
        "2023-02-29",
        "2024-13-01",
        "13/01/2024|01/13/2024",
        "3.1.10",
        "2024.1.5",
        "10-11-12",
        "12-Mar",
        "2024-01-01|10:00",
        "2024-01-01|5",
        "2024-01-01 24:00:00",
        "24:00",
        "10:60",
        "13:00 PM",
        "2024-01-01 10:00:00 EST",
        "10:00:00+01:00",
        "May",
        "Monday"
      })
  void keepsAsTextWhatNoOtherTypeHoldsWhole(String values) {
    TextColumns.Typed typed = TextColumns.parse(List.of(values.split("\\|", -1)), null);

    assertThat(typed.type()).isEqualTo(DataType.VARCHAR);
    assertThat(spell(typed)).isEqualTo(values);
  }

  @Property(tries = 300, seed = "3")
  void readsNumbersAsBigDecimalAndDoubleDo(@ForAll long seed) {
    Random random = new Random(seed);
    int maxScale = random.nextInt(8);
    int minScale = random.nextBoolean() ? maxScale : 0;
    int maxBits = 1 + random.nextInt(maxScale > 4 ? 52 : 100);
    List<BigDecimal> numbers =
        Stream.generate(
                () ->
                    new BigDecimal(
                        new BigInteger(1 + random.nextInt(maxBits), random),
                        random.nextInt(minScale, maxScale + 1)))
            .map(number -> random.nextBoolean() ? number : number.negate())
            .limit(80)
            .toList();

    TextColumns.Typed typed =
        TextColumns.parse(numbers.stream().map(BigDecimal::toPlainString).toList(), null);

    for (int row = 0; row < numbers.size(); row++) {
      Object value = JavaValues.get(typed.column(), typed.type(), row);
      if (value instanceof Double) {
        assertThat(value).isEqualTo(Double.valueOf(numbers.get(row).toString()));
      } else {
        assertThat(new BigDecimal(((Number) value).toString()))
            .isEqualByComparingTo(numbers.get(row));
      }
    }
  }

  @Test
  void readsEveryDateAsJavaTimeDoes() {
    List<LocalDate> dates =
        LocalDate.of(1, 1, 1)
            .datesUntil(LocalDate.of(9999, 12, 31), java.time.Period.ofDays(37))
            .toList();

    TextColumns.Typed typed =
        TextColumns.parse(dates.stream().map(LocalDate::toString).toList(), null);

    assertThat(
            IntStream.range(0, dates.size())
                .mapToObj(row -> JavaValues.get(typed.column(), typed.type(), row))
                .toList())
        .isEqualTo(dates);
  }

  private static String spell(TextColumns.Typed typed) {
    return IntStream.range(0, typed.column().length())
        .mapToObj(row -> Loaded.text(JavaValues.get(typed.column(), typed.type(), row)))
        .collect(Collectors.joining("|"));
  }
}
