package dev.paceline.formats.internal.xlsx;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.typed.TooLargeException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The cells of a sheet, with an empty row for each that the file leaves out. */
final class SheetRows implements RowReader {
  /** What a number's format shows it as. */
  private enum Look {
    NUMBER,
    DATE,
    TIME,
    TIMESTAMP,
    ELAPSED
  }

  /**
   * Excel works to 15 digits; the further ones that it stores are the noise of binary fractions.
   */
  private static final MathContext EXCEL_DIGITS = new MathContext(15);

  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|e[+-]");
  private static final long MILLIS_PER_DAY = 86_400_000;
  private static final int LAST_SERIAL = 2_958_465;
  private static final int MAX_ROWS = 1 << 24;

  /** Excel counts a 29 February 1900, which is this day. */
  private static final int FALSE_LEAP_DAY = 60;

  /** Rows that are searched for the first column in use. */
  private static final int MARGIN_ROWS = 1000;

  private final ReadableWorkbook workbook;
  private final Iterator<Row> rows;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final Map<Integer, Look> looks = new HashMap<>();
  private final int margin;
  private int given;

  private SheetRows(ReadableWorkbook workbook, String sheet) throws IOException {
    this.workbook = workbook;
    rows = workbook.findSheet(sheet).orElseGet(workbook::getFirstSheet).openStream().iterator();
    while (ahead.size() < MARGIN_ROWS && rows.hasNext()) {
      ahead.add(rows.next());
    }
    margin =
        ahead.stream()
            .flatMap(row -> row.stream().filter(SheetRows::isFilled).limit(1))
            .mapToInt(Cell::getColumnIndex)
            .min()
            .orElse(0);
  }

  static RowReader open(DataFile file, String sheet) throws IOException {
    return new SheetRows(Workbooks.open(file), sheet);
  }

  @Override
  public List<ColumnSpec> columns() {
    return List.of();
  }

  @Override
  public @Nullable List<@Nullable Object> next() throws IOException {
    if (ahead.isEmpty()) {
      if (!rows.hasNext()) {
        return null;
      }
      ahead.add(rows.next());
    }
    if (++given > MAX_ROWS) {
      throw new TooLargeException("a sheet has more than 16 million rows");
    }
    return given < ahead.element().getRowNum() ? List.of() : values(ahead.remove());
  }

  private List<@Nullable Object> values(Row row) throws IOException {
    List<@Nullable Object> values = new ArrayList<>();
    for (Cell cell : row) {
      if (isFilled(cell)) {
        if (cell.getColumnIndex() < margin) {
          throw new UnsupportedOperationException(
              "cell "
                  + cell.getAddress()
                  + " lies to the left of the table. Move it, or give its column a header");
        }
        values.addAll(Collections.nCopies(cell.getColumnIndex() - margin - values.size(), null));
        values.add(value(cell));
      }
    }
    return values;
  }

  private static boolean isFilled(@Nullable Cell cell) {
    return cell != null
        && cell.getType() != CellType.EMPTY
        && (cell.getValue() != null || cell.getType() == CellType.ERROR);
  }

  private Object value(Cell cell) {
    if (cell.getValue() instanceof BigDecimal number) {
      Integer format = cell.getDataFormatId();
      return number(
          number,
          format == null
              ? Look.NUMBER
              : looks.computeIfAbsent(format, id -> look(id, cell.getDataFormatString())));
    }
    return requireNonNullElse(cell.getValue(), requireNonNullElse(cell.getRawValue(), "#N/A"));
  }

  private Object number(BigDecimal number, Look look) {
    double days = number.doubleValue();
    if (look == Look.NUMBER || days < 0 || days > LAST_SERIAL) {
      boolean plain = Math.abs((long) number.precision() - number.scale()) < DataType.MAX_PRECISION;
      return !plain
          ? (Object) days
          : (number.scale() <= 0 ? number : number.round(EXCEL_DIGITS)).stripTrailingZeros();
    }
    Duration since = Duration.ofMillis(Math.round(days * MILLIS_PER_DAY));
    if (look == Look.ELAPSED || (look == Look.TIME && days < 1)) {
      return since.toDays() == 0 ? LocalTime.MIDNIGHT.plus(since) : since;
    }
    LocalDate dayZero =
        workbook.isDate1904()
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
    LocalDateTime time = dayZero.atStartOfDay().plus(since);
    return look == Look.DATE && time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate()
        : time;
  }

  /** The formats with small numbers are built in, and differ by locale in all but their kind. */
  private static Look look(int id, @Nullable String pattern) {
    if (pattern == null || id < 164) {
      Look builtIn =
          switch (id) {
            case 18, 19, 20, 21, 32, 33, 45, 47 -> Look.TIME;
            case 22 -> Look.TIMESTAMP;
            case 46 -> Look.ELAPSED;
            default ->
                (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
                    ? Look.DATE
                    : Look.NUMBER;
          };
      if (pattern == null || builtIn != Look.NUMBER) {
        return builtIn;
      }
    }
    String codes = LITERALS.matcher(pattern.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean clock = codes.contains("h") || codes.contains("s");
    boolean calendar =
        codes.contains("y") || codes.contains("d") || (codes.contains("m") && !clock);
    return codes.contains("[")
        ? Look.ELAPSED
        : calendar ? (clock ? Look.TIMESTAMP : Look.DATE) : clock ? Look.TIME : Look.NUMBER;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }
}
