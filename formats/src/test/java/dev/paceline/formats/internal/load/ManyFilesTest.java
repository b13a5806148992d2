package dev.paceline.formats.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ManyFilesTest {
  @RegisterExtension final Folder folder = new Folder();

  @Test
  void listsDataFilesAndFoldersWithoutReadingThem() {
    for (String name :
        List.of(
            "a.csv",
            "a.csv.gz",
            "B.TSV",
            "c.2024.csv.zst",
            "d.zip",
            "e/2024/x.csv",
            "notes.txt",
            "backup.tar.gz",
            ".hidden.csv",
            "~$a.csv",
            "docs/readme.md",
            ".git/x.csv")) {
      folder.write(name, "\"broken");
    }

    assertThat(DataFolder.tables(folder.path("")).keySet())
        .containsExactly("B", "a", "a.csv.gz", "c.2024", "d", "e");
  }

  @Test
  void matchesGlobs() {
    List.of("t/a1.csv", "t/a2.csv", "t/b.csv", "t/deep/a3.csv", "t/README", "[x].csv")
        .forEach(name -> folder.write(name, "name\n" + name + "\n"));

    assertThat(folder.load("t/a?.csv").rows()).containsExactly("t/a1.csv", "t/a2.csv");
    assertThat(folder.load("t/**/a*.csv").rows())
        .containsExactly("t/a1.csv", "t/a2.csv", "t/deep/a3.csv");
    assertThat(folder.load("*/{b,a2}.csv").rows()).containsExactly("t/a2.csv", "t/b.csv");
    assertThat(folder.load("t/*").rows()).containsExactly("t/a1.csv", "t/a2.csv", "t/b.csv");
    assertThat(folder.load("[x].csv").rows()).containsExactly("[x].csv");
    assertThatThrownBy(() -> folder.load("t/*.tsv"))
        .hasMessageContaining("No file matches t/*.tsv");
    assertThatThrownBy(() -> folder.load("t/[a"))
        .hasMessageContaining("neither a file nor a valid glob");
    assertThatThrownBy(() -> folder.load("t/bb.csv"))
        .hasMessageContaining("Did you mean \"b.csv\"");
  }

  @Test
  void widensTypesAcrossFiles() {
    folder.write("t/1.csv", "n,x,at,gap,big\n1,0.5,2024-01-01,NA,1\n");
    folder.write("t/2.csv", "N;x;at;gap;big\n2,25;1e3;2024-01-02 10:00;7;99999999999999999999\n");

    Loaded table = folder.load("t");

    assertThat(table.types())
        .containsExactly("DECIMAL(18,2)", "DOUBLE", "TIMESTAMP", "BIGINT", "DECIMAL(38,0)");
    assertThat(table.rows())
        .containsExactly(
            "1.00|0.5|2024-01-01 00:00:00|null|1",
            "2.25|1000.0|2024-01-02 10:00:00|7|99999999999999999999");
  }

  @Test
  void letsOneFileDecideForAllAndForgetsItWhenItGoes() throws IOException {
    folder.write("t/1.csv", "day,code\n03/04/2024,1.50\n");
    Path decider = folder.write("t/2.csv", "day,code\n25/04/2024,x\n");

    Loaded both = folder.load("t");
    Files.delete(decider);
    Loaded one = folder.load("t");

    assertThat(both.rows()).containsExactly("2024-04-03|1.50", "2024-04-25|x");
    assertThat(both.warnings()).contains("no value in t/1.csv shows the order of day and month");
    assertThat(one.types()).containsExactly("DATE", "DECIMAL(18,2)");
    assertThat(one.rows()).containsExactly("2024-03-04|1.50");
    assertThat(one.warnings()).contains("\"day\"");
  }

  @Test
  void warnsOfDriftUnlessFilesAreMatchedByPosition() {
    folder.write("t/1.csv", "id,kind\n1,a\n");
    folder.write("t/2.csv", "id,sort\n2,b\n");
    folder.write("t/3.csv", "");

    Loaded byName = folder.load("t");
    Loaded byPosition = folder.load("t", "match_by", "position", "filename", "true");

    assertThat(byName.rows()).containsExactly("1|a|null", "2|null|b");
    assertThat(byName.warnings())
        .contains("\"kind\" is not in t/2.csv; \"sort\" is not in t/1.csv.", "t/3.csv is empty");
    assertThat(byPosition.names()).containsExactly("id", "kind", "filename");
    assertThat(byPosition.rows()).containsExactly("1|a|t/1.csv", "2|b|t/2.csv");
  }

  @Test
  void makesColumnsOfKeyFoldersWithARangeForEachChunk() {
    folder.write("t/year=2023/city=New%20York/a.csv", "n\n1\n");
    folder.write("t/year=2023/city=New%20York/b.csv", "n\n2\n");
    folder.write("t/year=2024/city=__HIVE_DEFAULT_PARTITION__/a.csv", "n\n3\n");

    Loaded table = folder.load("t");

    assertThat(table.types()).containsExactly("BIGINT", "BIGINT", "VARCHAR");
    assertThat(table.rows()).containsExactly("1|2023|New York", "2|2023|New York", "3|2024|null");
    assertThat(table.snapshot().data().chunks().stream().map(chunk -> chunk.range(1).orElseThrow()))
        .containsExactly(new ValueRange(2023L, 2023L), new ValueRange(2024L, 2024L));
    assertThat(folder.load("t", "hive_partitioning", "false").names()).containsExactly("n");
  }

  @Test
  void givesAKeyItsDeclaredTypeAndPlace() {
    folder.write("t/month=01/a.csv", "n\n2\n");
    List<Field> columns =
        List.of(new Field("month", DataType.INTEGER, true), new Field("n", DataType.BIGINT, true));

    assertThat(folder.load(folder.table("t").withColumns(columns)).rows()).containsExactly("1|2");
    assertThat(folder.load("t").rows()).containsExactly("2|01");
  }

  @Test
  void letsNoBrokenFileHideOtherTables() {
    folder.write("t/land=CH/a.csv", "n\n\"1\n");
    folder.write("t/land=NO/a.csv", "n\n2\n");
    folder.write("u.csv", "n\n3\n");

    assertThatThrownBy(() -> folder.load("t")).hasMessageContaining("t/land=CH/a.csv line 2");
    assertThat(folder.load("u.csv").rows()).containsExactly("3");
  }

  @Test
  void readsNothingOutsideAConfinement() throws IOException {
    Path secret = folder.write("secret/x.csv", "n\n1\n");
    folder.write("open/t/a.csv", "n\n2\n");
    Files.createSymbolicLink(folder.path("open/link.csv"), secret);
    Files.createSymbolicLink(folder.path("open/dangling.csv"), folder.path("secret/none.csv"));
    Files.createSymbolicLink(folder.path("open/door"), secret.getParent());
    Path open = folder.path("open");

    assertThat(folder.load(TableDefinition.of(open, "t/*.csv").confinedTo(open)).rows())
        .containsExactly("2");
    for (String location :
        List.of(
            "../secret/x.csv",
            "../secret/none.csv",
            secret.toString(),
            "../*/x.csv",
            "link.csv",
            "dangling.csv",
            "door",
            "door/none.csv",
            "*/*.csv",
            "l*",
            ".")) {
      assertThatThrownBy(() -> folder.load(TableDefinition.of(open, location).confinedTo(open)))
          .hasMessageStartingWith(location + " leads outside the data folder");
    }
  }
}
