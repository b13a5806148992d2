package dev.paceline.formats.internal.csv;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.Trait;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;

/** A parsed file: how it was read, and what came of that. This is what the column cache records. */
public record CsvFile(ScanPlan plan, Scan scan) implements Serializable {
  public SourceFile source() {
    return plan.file();
  }

  /**
   * The names of the columns. A file without a header has no last column if a delimiter ends each
   * of its rows.
   */
  public List<String> names() {
    List<String> names = plan.names();
    CsvOptions options = plan.options();
    boolean unnamed =
        plan.layout().headerRows() == 0
            && options.columns().isEmpty()
            && options.names().size() < names.size();
    if (!unnamed || names.size() < 2) {
      return names;
    }
    Scan.Findings last = scan.columns().get(names.size() - 1);
    boolean empty = last.summary().range() == null && !last.evidence().has(Trait.NULL_MARKER);
    return empty ? names.subList(0, names.size() - 1) : names;
  }

  /** How the file was read, as the options that would read it so. */
  public Map<String, String> dialect() {
    Layout layout = plan.layout();
    Dialect dialect = layout.dialect();
    Map<String, String> parts = new LinkedHashMap<>();
    BiConsumer<ReadOption, Object> put =
        (option, value) ->
            parts.put(option.optionName(), value.toString().toLowerCase(Locale.ROOT));
    parts.put(ReadOption.DELIMITER.optionName(), dialect.delimiter().replace("\t", "\\t"));
    put.accept(
        ReadOption.QUOTE,
        dialect.quote() == Dialect.NONE ? "" : Character.toString(dialect.quote()));
    put.accept(
        ReadOption.ESCAPE,
        dialect.escape() == Dialect.NONE ? "" : Character.toString(dialect.escape()));
    put.accept(ReadOption.LINE_END, dialect.lineEnd());
    put.accept(ReadOption.TRIM, dialect.trim());
    put.accept(ReadOption.ENCODING, encoding());
    put.accept(ReadOption.COMPRESSION, layout.content().compression());
    put.accept(ReadOption.SKIP, layout.skippedLines());
    put.accept(ReadOption.HEADER, layout.headerRows() > 0);
    put.accept(ReadOption.HEADER_ROWS, layout.headerRows());
    put.accept(ReadOption.SKIP_FOOTER, footer().lines());
    return parts;
  }

  private String encoding() {
    DecodedText text = plan.layout().text();
    Incidents incidents = scan.incidents();
    boolean windows =
        text.encoding() == ByteEncoding.WINDOWS_1252
            || (incidents.invalidBytes().count() > 0 && incidents.validCharacters() == 0);
    return requireNonNullElse(text.content().transcodedFrom(), windows ? "windows-1252" : "utf-8");
  }

  private Footer footer() {
    return requireNonNull(scan.footer());
  }

  /** What was skipped or assumed in this file, each to follow its name. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(plan.layout().warnings());
    Incidents incidents = scan.incidents();
    if (incidents.invalidBytes().count() > 0 && plan.options().encoding() == null) {
      warnings.add(
          " line %d has bytes that are not UTF-8, so %s read as Windows-1252. Set the option encoding if the file has another character set."
              .formatted(
                  incidents.invalidBytes().firstLine(),
                  encoding().equals("utf-8") ? "such bytes were" : "the file was"));
    }
    if (incidents.strayQuotes().count() > 0) {
      warnings.add(
          " line %d: a value starts with a quote but is not a quoted field, so it keeps its quotes (%d such rows). Set the option quote or escape if the file quotes in another way."
              .formatted(incidents.strayQuotes().firstLine(), incidents.strayQuotes().count()));
    }
    if (footer().lines() > 0 && plan.options().skipFooter() == null) {
      warnings.add(
          ": skipped a footer from line %d on: '%s'. Set skip_footer => 0 to read it as data."
              .formatted(scan.lines() + 1, footer().excerpt()));
    }
    if (!footer().totalsLabel().isEmpty()) {
      warnings.add(
          ": the last row is labelled '%s' and may be a totals row, but it is read as data. Set skip_footer => %d to drop it."
              .formatted(footer().totalsLabel(), footer().lines() + 1));
    }
    return warnings;
  }
}
