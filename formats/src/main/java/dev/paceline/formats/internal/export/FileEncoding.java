package dev.paceline.formats.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.typed.BatchWriter;
import dev.paceline.formats.internal.typed.ColumnarFormat;
import dev.paceline.formats.internal.typed.FormatOptions;
import dev.paceline.formats.internal.typed.RowViews;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** How COPY turns rows into the bytes of a file, as its path and options ask. */
public final class FileEncoding {
  private static final String FORMAT = "format";
  private static final String COMPRESSION = "compression";
  private static final List<String> CSV_OPTIONS =
      List.of("header", "delimiter", "null", "spreadsheet_safe");
  private static final Map<String, String> ALIASES =
      Map.of("delim", "delimiter", "sep", "delimiter", "nullstr", "null", "codec", COMPRESSION);

  private final @Nullable TableFormat format;
  private final Map<String, String> options = new HashMap<>();
  private final boolean tabs;

  /** How the whole file is packed: none, gzip or zstd. Formats of columns pack their own blocks. */
  private final String packing;

  /** {@code others} are the caller's own options, which it has taken out. */
  public FileEncoding(String path, Map<String, String> given, List<String> others) {
    given.forEach((name, value) -> options.put(ALIASES.getOrDefault(name, name), value));
    String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
    format = format(name, options.remove(FORMAT));
    tabs = name.matches(".*\\.tsv(\\.\\w+)?");
    List<String> own = format == null ? CSV_OPTIONS : format.writeOptions();
    boolean packable = !(format instanceof ColumnarFormat) && !own.contains(COMPRESSION);
    FormatOptions.check(
        format == null ? "COPY" : "COPY to " + format.name(),
        options.keySet(),
        Stream.of(List.of(FORMAT), own, packable ? List.of(COMPRESSION) : List.<String>of(), others)
            .flatMap(List::stream)
            .toList());
    String implied = name.endsWith(".gz") ? "gzip" : name.endsWith(".zst") ? "zstd" : "none";
    if (name.matches(".*\\.(bz2|zip)") || (!packable && !implied.equals("none"))) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "COPY packs only CSV and JSON as a whole, with gzip or zstd. Parquet takes the option compression.");
    }
    if (packable) {
      options.putIfAbsent(COMPRESSION, implied);
    }
    packing =
        packable ? FormatOptions.choice(options, COMPRESSION, "none", "gzip", "zstd") : "none";
    options.keySet().retainAll(own);
  }

  private static @Nullable TableFormat format(String fileName, @Nullable String given) {
    if (given != null) {
      return given.equalsIgnoreCase(Formats.CSV) ? null : Formats.named(given);
    }
    return fileName.endsWith(".orc")
        ? Formats.named("orc")
        : FileNames.formatOf(fileName).orElse(null);
  }

  /** For the files of a folder, with its dot. */
  String extension() {
    return "."
        + (format == null ? Formats.CSV : format.extensions().get(0))
        + (packing.equals("none") ? "" : packing.equals("gzip") ? ".gz" : ".zst");
  }

  /** Writes a whole file. The stream is left open. */
  void write(OutputStream file, Schema schema, Iterator<Batch> rows, Consumer<String> warnings)
      throws IOException {
    try (OutputStream out = packed(new KeptOpen(file))) {
      if (format == null) {
        csv().write(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), schema, rows, warnings);
        return;
      }
      List<String> names = ColumnNames.distinct(schema.names());
      Schema named =
          new Schema(
              IntStream.range(0, schema.size())
                  .mapToObj(i -> new Field(names.get(i), schema.type(i), true))
                  .toList());
      BatchWriter writer = RowViews.batchWriter(format, out, named, options);
      while (rows.hasNext()) {
        writer.write(rows.next());
      }
      writer.finish();
    }
  }

  private CsvExport csv() {
    return new CsvExport(
        options.getOrDefault("delimiter", tabs ? "\t" : ",").replace("\\t", "\t"),
        FormatOptions.flag(options, "header", true),
        options.getOrDefault("null", ""),
        FormatOptions.flag(options, "spreadsheet_safe", false));
  }

  private OutputStream packed(OutputStream out) throws IOException {
    return switch (packing) {
      case "gzip" -> new GZIPOutputStream(out, 1 << 16);
      case "zstd" -> new ZstdOutputStream(out);
      default -> out;
    };
  }

  /** Lets a compressor be closed, which is how it ends its output and frees its memory. */
  private static final class KeptOpen extends FilterOutputStream {
    KeptOpen(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      out.write(bytes, from, length);
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
