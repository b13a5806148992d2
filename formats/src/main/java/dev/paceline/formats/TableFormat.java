package dev.paceline.formats;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/**
 * A kind of file that holds a table.
 *
 * <p>List a class with a public no-argument constructor in {@code
 * META-INF/services/dev.paceline.formats.TableFormat}, and its files are tables wherever CSV files
 * are. Paceline finds the files, matches their columns, keeps statistics, and caches what was read.
 *
 * <p>One instance serves all threads. Whatever a method throws reaches the user as an error that
 * names the file, so a message need only say what is wrong and where.
 */
public interface TableFormat {
  /** The value of the option {@code format} that chooses this format, in lower case. */
  String name();

  /** In lower case, without the dot. COPY gives the first to the files that it names itself. */
  List<String> extensions();

  /** The options that {@link #read} understands, in lower case. Others are refused before it. */
  default List<String> readOptions() {
    return List.of();
  }

  /**
   * Starts reading a file. It may be called again for a file that has not changed, in any process,
   * and must then give the same rows.
   */
  RowReader read(DataFile file, Map<String, String> options) throws IOException;

  /** The options that {@link #write} understands, in lower case. Others are refused before it. */
  default List<String> writeOptions() {
    return List.of();
  }

  /** Starts writing a file to a buffered stream, which the caller closes. */
  default RowWriter write(OutputStream out, List<ColumnSpec> columns, Map<String, String> options)
      throws IOException {
    throw new QueryException(
        ErrorCode.NOT_SUPPORTED,
        "The format " + name() + " can only be read. Write Parquet, CSV, JSON or Arrow instead.");
  }
}
