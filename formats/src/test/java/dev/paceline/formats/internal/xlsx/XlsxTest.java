package dev.paceline.formats.internal.xlsx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.formats.internal.load.DataFolder;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Workbooks as people lay them out. */
class XlsxTest {
  @RegisterExtension final Folder folder = new Folder();

  private static byte[] report() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
      Worksheet sales = workbook.newWorksheet("Sales 2024");
      sales.value(0, 1, "Quarterly sales");
      List<String> header = List.of("Zip", "Price", "Day", "At", "Clock", "Paid", "Note");
      IntStream.range(0, header.size())
          .forEach(column -> sales.value(2, column + 1, header.get(column)));
      for (int row = 3; row < 6; row++) {
        sales.value(row, 1, "0" + row);
        sales.value(row, 2, row * 0.1 + 1.004);
        sales.style(row, 2).format("#,##0.00 \"days\";[Red]-0").set();
        sales.value(row, 3, LocalDate.of(2024, 3, row));
        sales.style(row, 3).format("dd/mm/yy").set();
        sales.value(row, 4, LocalDateTime.of(2024, 3, row, 13, 14, 15));
        sales.style(row, 4).format("yyyy-mm-dd hh:mm").set();
        sales.value(row, 5, 0.75);
        sales.style(row, 5).format("h:mm AM/PM").set();
        sales.value(row, 6, row == 3);
      }
      sales.value(4, 7, "says \"hi\", twice\nover");
      Worksheet other = workbook.newWorksheet("Staff");
      other.value(0, 0, "n");
      other.value(1, 0, 7);
    }
    return bytes.toByteArray();
  }

  @Test
  void readsAWorkbookThatOpenpyxlWrote() throws IOException {
    folder.write(
        "t.xlsx", Files.readAllBytes(Path.of("src/test/resources/workbooks/openpyxl.xlsx")));

    assertThat(folder.load("t.xlsx").rows())
        .hasSize(4)
        .startsWith("1|Zoë|2024-01-15|1234.50|true", "2|José|2023-11-28|-87.25|false");
  }

  @Test
  void readsASheetUnderTheCsvPolicy() throws IOException {
    folder.write("book.xlsx", report());
    Loaded sales = folder.load("book.xlsx");
    assertThat(sales.names()).containsExactly("Zip", "Price", "Day", "At", "Clock", "Paid", "Note");
    assertThat(sales.types())
        .containsExactly(
            "VARCHAR", "DECIMAL(18,3)", "DATE", "TIMESTAMP", "TIME", "BOOLEAN", "VARCHAR");
    assertThat(sales.rows())
        .hasSize(3)
        .startsWith(
            "03|1.304|2024-03-03|2024-03-03 13:14:15|18:00:00|true|null",
            "04|1.404|2024-03-04|2024-03-04 13:14:15|18:00:00|false|says \"hi\", twice\nover");
    assertThat(sales.warnings())
        .contains(
            "skipped 1 title line above line 3", "only the first of the sheets Sales 2024, Staff");
  }

  @Test
  void readsAWorkbookWithoutStyles() throws IOException {
    ByteArrayOutputStream bare = new ByteArrayOutputStream();
    try (var in = new java.util.zip.ZipFile(folder.write("styled.xlsx", report()).toFile());
        ZipOutputStream out = new ZipOutputStream(bare)) {
      for (ZipEntry part : Collections.list(in.entries())) {
        if (!part.getName().endsWith("styles.xml")) {
          out.putNextEntry(new ZipEntry(part.getName()));
          in.getInputStream(part).transferTo(out);
        }
      }
    }
    folder.write("bare.xlsx", bare.toByteArray());
    assertThat(folder.load("bare.xlsx", "sheet", "staff").rows()).containsExactly("7");
  }

  @Test
  void makesATableOfEachSheet() throws IOException {
    folder.write("book.xlsx", report());
    Map<String, TableDefinition> tables = DataFolder.tables(folder.path(""));
    assertThat(tables).containsOnlyKeys("book", "book_Sales 2024", "book_Staff");
    assertThat(folder.load(tables.get("book_Staff")).rows()).containsExactly("7");
    assertThatThrownBy(() -> folder.load("book.xlsx", "sheet", "Stuff"))
        .hasMessage("book.xlsx has no sheet \"Stuff\". Its sheets are Sales 2024, Staff.");
  }

  @Test
  void refusesWhatIsCutOffMislabelledOrABomb() throws IOException {
    folder.write("cut.xlsx", Arrays.copyOf(report(), 2000));
    folder.write("text.xlsx", "name,price\nbolt,2\n");
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bomb)) {
      zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
      zip.write(new byte[33 << 20]);
    }
    folder.write("bomb.xlsx", bomb.toByteArray());
    assertThatThrownBy(() -> folder.load("cut.xlsx"))
        .hasMessageContainingAll("cut.xlsx cannot be read as xlsx", "cut off");
    assertThatThrownBy(() -> folder.load("text.xlsx"))
        .hasMessageContainingAll("text.xlsx", "looks like CSV");
    assertThatThrownBy(() -> folder.load("bomb.xlsx"))
        .hasMessageContainingAll("bomb.xlsx", "100 times its size");
  }
}
