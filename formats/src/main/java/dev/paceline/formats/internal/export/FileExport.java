package dev.paceline.formats.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a query's rows as one file, or as a folder of {@code key=value} folders. */
public final class FileExport {
  public static final String PARTITION_BY = "partition_by";
  public static final String APPEND = "append";
  public static final String OVERWRITE = "overwrite";

  private static final List<String> OPTIONS = List.of(PARTITION_BY, APPEND, OVERWRITE);
  private static final int MAX_FOLDERS = 100_000;

  private final Destination destination;
  private final FileEncoding encoding;
  private final boolean append;
  private final boolean overwrite;

  public FileExport(Destination destination, Map<String, String> options) {
    this.destination = destination;
    Map<String, String> ofFile = new HashMap<>(options);
    ofFile.keySet().removeAll(OPTIONS);
    encoding = new FileEncoding(destination.toString().replace('\\', '/'), ofFile, OPTIONS);
    append = FormatOptions.flag(options, APPEND, false);
    overwrite = FormatOptions.flag(options, OVERWRITE, false);
    if (append && (overwrite || !options.containsKey(PARTITION_BY))) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "APPEND adds files to a folder, so it needs PARTITION_BY and rules out OVERWRITE.");
    }
  }

  /** Replaces the file once all rows are written. */
  public void writeFile(Schema schema, Iterator<Batch> rows, Consumer<String> warnings) {
    try {
      destination.writeFile(out -> encoding.write(out, schema, rows, warnings));
    } catch (IOException e) {
      throw AtomicFile.failure(destination.toString(), e);
    }
  }

  /** Writes a file for each run of rows with equal keys, so the rows should be ordered by them. */
  public void writeFolders(
      Schema schema, List<Integer> keys, Iterator<Batch> rows, Consumer<String> warnings) {
    List<Integer> others =
        IntStream.range(0, schema.size()).filter(column -> !keys.contains(column)).boxed().toList();
    if (others.isEmpty()) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "PARTITION_BY names every column, which leaves nothing for the files.");
    }
    try {
      checkFolder(schema.field(keys.get(0)).name());
      String stem = append ? "part-" + UUID.randomUUID() : "part";
      KeyRuns runs = new KeyRuns(rows, schema, keys, others);
      List<String> files = new ArrayList<>();
      Map<String, Integer> filesByFolder = new HashMap<>();
      try (Destination.Draft draft = destination.draft()) {
        for (List<@Nullable Object> key = runs.nextKey(); key != null; key = runs.nextKey()) {
          String folder = folder(schema.select(keys).names(), key, warnings);
          // Some file systems take names that differ in case for the same.
          int number = filesByFolder.merge(folder.toLowerCase(Locale.ROOT), 1, Integer::sum) - 1;
          if (filesByFolder.size() > MAX_FOLDERS) {
            throw new QueryException(
                ErrorCode.LIMIT_EXCEEDED,
                "PARTITION_BY would make more than 100,000 folders. Choose columns with fewer values.");
          }
          files.add(folder + stem + "-" + number + encoding.extension());
          draft.write(
              files.get(files.size() - 1),
              out -> encoding.write(out, schema.select(others), runs, warnings));
        }
        publish(draft, files, schema, warnings);
      }
    } catch (IOException e) {
      throw AtomicFile.failure(destination.toString(), e);
    }
  }

  private void publish(
      Destination.Draft draft, List<String> files, Schema schema, Consumer<String> warnings)
      throws IOException {
    if (append) {
      for (String file : files) {
        draft.add(file);
      }
      return;
    }
    if (files.isEmpty()) {
      // A folder without files would be no table.
      draft.write(
          "part-0" + encoding.extension(),
          out -> encoding.write(out, schema, Collections.emptyIterator(), warnings));
    }
    draft.replace();
  }

  /** OVERWRITE deletes a whole folder, so it takes only one that such a COPY could have written. */
  private void checkFolder(String firstKey) throws IOException {
    List<String> entries = destination.entries();
    if (!entries.isEmpty() && !append && !overwrite) {
      throw new QueryException(
          ErrorCode.ALREADY_EXISTS,
          destination + " is not empty. Add the option APPEND or OVERWRITE.");
    }
    String ours = ColumnNames.key(escape(firstKey)) + "=";
    for (String entry : overwrite ? entries : List.<String>of()) {
      if (!ColumnNames.key(entry).startsWith(ours)
          && !entry.matches("\\.?_SUCCESS(\\.crc)?|part-0\\..*")) {
        throw new QueryException(
            ErrorCode.ALREADY_EXISTS,
            "%s holds %s, which is not a folder of %s. OVERWRITE would delete it; do that yourself if you mean to."
                .formatted(destination, entry, firstKey));
      }
    }
  }

  private static String folder(
      List<String> names, List<@Nullable Object> key, Consumer<String> warnings) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < names.size(); i++) {
      Object value = key.get(i);
      if ("".equals(value)) {
        warnings.accept(
            "Empty text in \"%s\" became a folder without a value, which reads back as null."
                .formatted(names.get(i)));
      }
      path.append(escape(names.get(i)))
          .append('=')
          .append(value == null ? FileNames.NULL_KEY : escape(ValueText.format(value)))
          .append('/');
    }
    return path.toString();
  }

  /** As in a URL, so that no value can leave its folder, hide it, or trouble any file system. */
  private static String escape(String text) {
    return URLEncoder.encode(text, UTF_8)
        .replace("+", "%20")
        .replace("*", "%2A")
        .replaceAll("^\\.|\\.$", "%2E");
  }
}
