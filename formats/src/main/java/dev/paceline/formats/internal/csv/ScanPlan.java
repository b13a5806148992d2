package dev.paceline.formats.internal.csv;

import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.ColumnPlan;
import java.io.Serializable;
import java.util.List;

/**
 * All that decides what a scan of a file yields. Scanning the same bytes under the same plan always
 * gives the same columns, so a lost chunk can be made again.
 *
 * @param columns one for each of the layout's
 * @param id a digest of the other parts
 */
public record ScanPlan(Layout layout, CsvOptions options, List<ColumnPlan> columns, String id)
    implements Serializable {
  static ScanPlan of(Layout layout, CsvOptions options, List<ColumnPlan> columns) {
    return new ScanPlan(
        layout, options, columns, RecordCodec.digest(new ScanPlan(layout, options, columns, "")));
  }

  public SourceFile file() {
    return layout.content().file();
  }

  public List<String> names() {
    return layout.columns().stream().map(Layout.FileColumn::name).toList();
  }

  FooterFinder footers() {
    return new FooterFinder(
        layout.dialect().delimiter(),
        layout.dialect().quote(),
        layout.width(),
        options.skipFooter());
  }

  /** The offset at which the text ends, or a guess if the file is packed. */
  long likelyEnd() {
    return file().stamp().size() * (layout.content().isSeekable() ? 1 : 8);
  }
}
