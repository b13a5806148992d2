package dev.paceline.formats.internal.xlsx;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.source.SheetFormat;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Office Open XML workbooks. */
public final class XlsxFormat implements SheetFormat {
  /** For {@link java.util.ServiceLoader}. */
  public XlsxFormat() {}

  @Override
  public String name() {
    return "xlsx";
  }

  @Override
  public List<String> extensions() {
    return List.of("xlsx", "xlsm");
  }

  @Override
  public List<String> sheets(DataFile file) throws IOException {
    return Workbooks.sheets(file);
  }

  @Override
  public RowReader read(DataFile file, Map<String, String> options) throws IOException {
    return SheetRows.open(file, options.getOrDefault("sheet", ""));
  }
}
