package dev.paceline.formats.internal.source;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.formats.TableFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a file's name says about it. Extensions count in any letter case. */
public final class FileNames {
  /** The value of a {@code key=value} folder for rows whose key is null. */
  public static final String NULL_KEY = "__HIVE_DEFAULT_PARTITION__";

  private static final Pattern DATA_FILE =
      Pattern.compile(
          "(.+)\\.(?:csv|tsv|psv)(?:\\.(?:gz|zst|bz2|zip))?|([^.]+)\\.(?:gz|zst|bz2|zip)",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private static final Pattern OTHER_FILE =
      Pattern.compile(
          "(.+?)(?:\\.(?:snappy|gz|gzip|zstd|lz4|zlib)(?=\\.(?:parquet|orc)$))?\\.([^.]+?)(?:\\.(?:gz|zst|bz2))?",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private FileNames() {}

  /** The name without its extensions, or null if the file is of another kind. */
  public static @Nullable String stemOfDataFile(String name) {
    String stem = stemOfCsvFile(name);
    if (stem != null) {
      return stem;
    }
    Matcher other = OTHER_FILE.matcher(name);
    return other.matches() && Formats.withExtension(other.group(2)).isPresent()
        ? other.group(1)
        : null;
  }

  /** Empty if the name is that of a CSV file, or of no known format. */
  public static Optional<TableFormat> formatOf(String name) {
    Matcher other = OTHER_FILE.matcher(name);
    return stemOfCsvFile(name) == null && other.matches()
        ? Formats.withExtension(other.group(2))
        : Optional.empty();
  }

  public static @Nullable String stemOfCsvFile(String name) {
    Matcher matcher = DATA_FILE.matcher(name);
    return matcher.matches() ? requireNonNullElse(matcher.group(1), matcher.group(2)) : null;
  }

  /** Also true of what office programs, archivers and Spark leave beside data. */
  public static boolean isHidden(String name) {
    return name.startsWith(".")
        || name.startsWith("~$")
        || name.equals("__MACOSX")
        || name.equals("_temporary");
  }

  public static boolean suggestsTabs(String name) {
    return name.toLowerCase(Locale.ROOT).contains(".tsv");
  }
}
