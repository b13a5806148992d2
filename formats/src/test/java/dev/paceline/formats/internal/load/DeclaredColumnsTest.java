package dev.paceline.formats.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclaredColumnsTest {
  private static final Field ID = new Field("id", DataType.SMALLINT, true);
  private static final Field PRICE = new Field("price", DataType.decimal(4, 2), true);

  @RegisterExtension final Folder folder = new Folder();

  private Loaded read(String text, Field... columns) {
    folder.write("t.csv", text);
    return folder.load(folder.table("t.csv").withColumns(List.of(columns)));
  }

  @Test
  void picksColumnsByName() {
    Loaded table = read("Price,note,ID\n1.5,x,007\n", ID, PRICE);

    assertThat(table.names()).containsExactly("id", "price");
    assertThat(table.types()).containsExactly("SMALLINT", "DECIMAL(4,2)");
    assertThat(table.rows()).containsExactly("7|1.50");
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void goesByPositionWithoutAHeaderOrWithOtherNames() {
    assertThat(read("1,2\n3,4\n", ID, PRICE).rows()).containsExactly("1|2.00", "3|4.00");
    Loaded renamed = read("nr,cost\n1,2\n", ID, PRICE);
    assertThat(renamed.rows()).containsExactly("1|2.00");
    assertThat(renamed.warnings()).contains("matched by position");
    assertThatThrownBy(() -> read("a,b,c\n1,2,3\n", ID, PRICE))
        .hasMessageContaining("none of the declared columns");
    assertThatThrownBy(() -> read("1,2,3\n", ID, PRICE))
        .hasMessageContaining("line 1: the row has 3 fields");
  }

  @Test
  void readsMoreSpellingsThanDetectionWould() {
    Loaded table =
        folder.read(
            "a,b,c,d,e\nyes,12.0,NaN,2024-01-01,0.1\n0,NA,1,2024-01-02 10:00,16777217\n",
            "types",
            "a BOOLEAN, b INT, c DOUBLE, d TIMESTAMP, e REAL");

    assertThat(table.values().get(0))
        .containsExactly(true, 12, Double.NaN, LocalDateTime.of(2024, 1, 1, 0, 0), 0.1f);
    assertThat(table.values().get(1))
        .containsExactly(false, null, 1.0, LocalDateTime.of(2024, 1, 2, 10, 0), 16777216f);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "TINYINT|127|128", "SMALLINT|-32768|-32769", "INTEGER|1|1.5",
            "BIGINT|1|9223372036854775808",
        "DECIMAL(4,2)|99.99|100", "DECIMAL(4,2)|1.230|1.235", "DECIMAL(38,20)|1e-20|x",
            "REAL|1|1e39",
        "DATE|2024-01-01|2024-01-01 10:00:00", "DATE|13/01/2024|01/13/2024", "TIME|10:00|25:00",
            "BOOLEAN|y|2"
      })
  void neverRoundsOrCutsAValue(String type, String good, String bad) {
    assertThatThrownBy(
            () -> folder.read("v,w\n" + good + ",1\n" + bad + ",2\n", "types", "v " + type))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("t.csv line 3: column \"v\": cannot read '%s' as %s", bad, type);
  }

  @Test
  void enforcesNotNull() {
    assertThatThrownBy(() -> read("id,price\n,1\n", new Field("id", DataType.BIGINT, false), PRICE))
        .hasMessageContaining("NOT NULL");
  }

  @Test
  void setsBadRowsAsideWithFileLineAndReason() {
    String text =
        "id,note\n1,a\nx,b\n3,c,extra\n4,\"two\nlines\"\n5,\"open\n6,\"f\"\n7,\"end\n8,h\n";

    Loaded table = folder.read(text, "on_error", "skip", "types", "id INT");

    assertThat(table.column("id")).containsExactly("1", "4", "6", "8");
    assertThat(table.rejected()).hasSize(4);
    assertThat(table.rejected().get(0))
        .isEqualTo("t.csv|3|column \"id\": cannot read 'x' as INTEGER");
    assertThat(table.rejected().get(1)).startsWith("t.csv|4|the row has 3 fields");
    assertThat(table.rejected().get(2)).startsWith("t.csv|7|a quoted field opens here");
    assertThat(table.rejected().get(3)).startsWith("t.csv|9|a quoted field opens here");
    assertThat(table.warnings()).contains("skipped 4 rows");
  }

  @Test
  void letsNoRejectedRowDecideAnotherColumnsType() {
    Loaded table = folder.read("id,n\n1,5\nid,n\n2,6\n", "on_error", "skip", "types", "id INT");

    assertThat(table.types()).containsExactly("INTEGER", "BIGINT");
    assertThat(table.rows()).containsExactly("1|5", "2|6");
  }
}
