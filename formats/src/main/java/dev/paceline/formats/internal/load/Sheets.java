package dev.paceline.formats.internal.load;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SheetFormat;
import dev.paceline.formats.internal.source.SourceFile;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The names of workbooks' sheets, remembered so that each version of a file is opened once. */
final class Sheets {
  private static final int MAX_REMEMBERED = 1024;
  private static final Map<SourceFile, List<String>> KNOWN = new ConcurrentHashMap<>();

  private Sheets() {}

  /** None if the file cannot be read: a query of it says what is wrong. */
  static List<String> of(SourceFile file, SheetFormat format) {
    List<String> sheets = KNOWN.get(file);
    if (sheets == null) {
      try {
        sheets =
            FormatErrors.reading(
                file, format, () -> format.sheets(file.asDataFile(ReadProgress.NONE)));
      } catch (QueryException e) {
        return List.of();
      }
      if (KNOWN.size() >= MAX_REMEMBERED) {
        KNOWN.clear();
      }
      KNOWN.put(file, sheets);
    }
    return sheets;
  }
}
