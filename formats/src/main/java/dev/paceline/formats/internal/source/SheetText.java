package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A sheet as CSV text, so that one policy finds the headers and types of both. A row is a line. */
final class SheetText extends BlockStream {
  private static final int BLOCK_CHARACTERS = 1 << 14;

  private final SourceFile file;
  private final SheetFormat format;
  private final RowReader rows;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private boolean ended;

  SheetText(SourceFile file, ReadProgress progress) {
    SourceFile.Sheet sheet = file.sheet().orElseThrow();
    this.file = file;
    format = (SheetFormat) Formats.named(sheet.format());
    rows =
        FormatErrors.reading(
            file,
            format,
            () -> {
              DataFile data = file.asDataFile(progress);
              return format.read(
                  data,
                  Map.of(
                      "sheet",
                      choose(
                          sheet.name(),
                          format.sheets(file.asDataFile(ReadProgress.NONE)),
                          file.name())));
            });
  }

  private static String choose(String wanted, List<String> sheets, String file) {
    return sheets.stream()
        .filter(name -> wanted.isEmpty() || name.equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new QueryException(
                    ErrorCode.INVALID_ARGUMENT,
                    "%s has no sheet \"%s\". Its sheets are %s."
                        .formatted(file, wanted, String.join(", ", sheets))));
  }

  @Override
  public int read(byte[] into, int at, int length) {
    while (!block.hasRemaining() && !ended) {
      block = ByteBuffer.wrap(FormatErrors.reading(file, format, this::nextRows).getBytes(UTF_8));
    }
    int count = Math.min(length, block.remaining());
    block.get(into, at, count);
    return count == 0 && length > 0 ? -1 : count;
  }

  private String nextRows() throws IOException {
    StringBuilder text = new StringBuilder();
    while (text.length() < BLOCK_CHARACTERS && !ended) {
      List<? extends @Nullable Object> row = rows.next();
      ended = row == null;
      for (int i = 0; row != null && i < row.size(); i++) {
        Object cell = row.get(i);
        String value = cell == null ? "" : Values.text(cell);
        text.append(i == 0 ? "" : ",");
        text.append(
            cell instanceof String && !value.isEmpty()
                ? '"' + value.replace("\"", "\"\"") + '"'
                : value);
      }
      text.append(ended ? "" : "\n");
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
