package dev.paceline.formats.internal.typed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeBoundsTest {
  @ParameterizedTest
  @CsvSource({"2, 99", "4, 9999", "9, 999999999", "18, 999999999999999999"})
  void aDecimalHasNoMoreDigitsThanItsType(int precision, long most) throws IOException {
    DataType type = DataType.decimal(precision, 1);
    Column extremes =
        IntegerColumn.narrowest(new long[] {most, -most, most + 1}, 3, new long[] {3});

    assertThat(TypeBounds.require(type, extremes)).isSameAs(extremes);
    for (long beyond : new long[] {most + 1, -most - 1}) {
      Column column = IntegerColumn.narrowest(new long[] {beyond}, 1, null);
      assertThatThrownBy(() -> TypeBounds.require(type, column))
          .hasMessage("it has a value outside the range of " + type);
    }
  }

  @Test
  void aNumberBeyondARealDoesNotBecomeInfinite() {
    assertThat(Conversions.value("Infinity", DataType.REAL)).isEqualTo(Float.POSITIVE_INFINITY);
    assertThatThrownBy(() -> Conversions.value(1e300, DataType.REAL))
        .hasMessageContainingAll("cannot read", "as REAL");
  }
}
