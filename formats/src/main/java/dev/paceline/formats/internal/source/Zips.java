package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Finds and opens the one table of a zip file. */
final class Zips {
  private static final int MAX_LISTED = 10;

  private Zips() {}

  /** The entry that was asked for, or else the only data file, or else the only file. */
  static String chooseEntry(SourceFile file, @Nullable String wanted) throws IOException {
    if (RemoteStore.isRemote(file.uri())) {
      throw new IOException("only a zip on this machine can be read");
    }
    List<String> entries;
    try (ZipFile zip = new ZipFile(file.path().toFile(), ISO_8859_1)) {
      entries =
          zip.stream()
              .filter(entry -> !entry.isDirectory())
              .map(ZipEntry::getName)
              .filter(name -> Arrays.stream(name.split("/", -1)).noneMatch(FileNames::isHidden))
              .toList();
    } catch (IllegalArgumentException e) {
      throw new IOException("its list of entries is damaged", e);
    }
    if (entries.contains("[Content_Types].xml") || entries.contains("META-INF/manifest.xml")) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          file.name()
              + " is a workbook or document, not CSV. Read a workbook with format => 'xlsx'.");
    }
    List<String> candidates =
        entries.stream()
            .filter(
                name ->
                    wanted == null ? FileNames.stemOfCsvFile(name) != null : name.equals(wanted))
            .toList();
    if (candidates.size() == 1 || (wanted == null && entries.size() == 1)) {
      return candidates.isEmpty() ? entries.get(0) : candidates.get(0);
    }
    throw new QueryException(
        ErrorCode.MALFORMED_FILE,
        "%s holds %s. Choose one of its files with the option zip_entry: %s."
            .formatted(
                file.name(),
                wanted != null ? "no " + wanted : candidates.size() + " CSV files, not one",
                entries.stream().limit(MAX_LISTED).toList()));
  }

  static InputStream open(InputStream packed, String name) throws IOException {
    ZipInputStream zip = new ZipInputStream(packed, ISO_8859_1);
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      if (entry.getName().equals(name)) {
        return zip;
      }
    }
    throw new EOFException("the zip ends before " + name);
  }
}
