package dev.paceline.formats.internal.source;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.util.List;

/**
 * A format whose files hold named grids of cells, as workbooks do. Each sheet is a table, and its
 * header and types are found as those of a CSV file are.
 *
 * <p>{@link #read} gets the name of a sheet in the option {@code sheet}. Its reader gives every row
 * from the first, each of any length, and its columns are not asked for.
 */
public interface SheetFormat extends TableFormat {
  /** The names of a file's sheets, in order. */
  List<String> sheets(DataFile file) throws IOException;
}
