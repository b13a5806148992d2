package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a mislabelled file really is, by its first bytes. */
public final class Signatures {
  /**
   * A kind of file.
   *
   * @param format the value of the option that reads it, if there is one
   * @param isCertain false if a CSV file could start in the same way
   */
  public record Kind(
      Pattern start, String description, @Nullable String format, boolean isCertain) {
    /** What to do with such a file. */
    public String advice() {
      if (format == null) {
        return "Save or unpack it as CSV first";
      }
      return Formats.isInstalled(format)
          ? "Rename it, or set format => '" + format + "'"
          : "Reading it takes the module hadoop-io";
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          certain("PAR1\\x15", "a Parquet file", "parquet"),
          certain("ARROW1\\x00", "an Arrow file", "arrow"),
          certain("Obj\\x01", "an Avro file", "avro"),
          certain("\\xD0\\xCF\\x11\\xE0", "an Excel workbook", null),
          certain("%PDF-", "a PDF document", null),
          certain("SQLite format", "a SQLite database", null),
          certain("\\xFD7zXZ\\x00", "packed with xz", null),
          certain("7z\\xBC\\xAF\\x27\\x1C", "packed with 7-Zip", null),
          likely("ORC[^\\n]{0,16}[\\x00-\\x08]", "an ORC file", "orc"),
          likely("PK\\x03\\x04", "a workbook", "xlsx"),
          // An array of objects, an object of several lines, or one that fills its line.
          likely(
              "(?:\\xEF\\xBB\\xBF)?\\s*+(?:\\[\\s*+\\{\\s*+\"[^\"]*+\"\\s*+:|\\{\\s*\\n\\s*+\"[^\"]*+\"\\s*+:"
                  + "|\\{ *+\"[^\"]*+\" *+:[^\\t\\r\\n]*+(?:(?<=})[\\r\\n]|\\z))",
              "JSON",
              "json"));

  private Signatures() {}

  private static Kind certain(String start, String description, @Nullable String format) {
    return new Kind(Pattern.compile(start), description, format, true);
  }

  private static Kind likely(String start, String description, String format) {
    return new Kind(Pattern.compile(start), description, format, false);
  }

  /** Empty for CSV, which is what a file is otherwise. */
  public static Optional<Kind> of(byte[] start) {
    String text = new String(start, ISO_8859_1);
    return KINDS.stream().filter(kind -> kind.start.matcher(text).lookingAt()).findFirst();
  }
}
