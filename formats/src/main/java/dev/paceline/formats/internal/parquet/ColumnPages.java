package dev.paceline.formats.internal.parquet;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.formats.DataFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** One stored column of one row group, of which any run of rows can be read. Thread-safe. */
final class ColumnPages implements Serializable {
  /** The pages in order, and the dictionary page if there is one. */
  private record Index(@Nullable Page dictionary, List<Page> data) {}

  /** Some of a page's entries. */
  record Run(Page.Entries entries, long firstRow) {}

  private static final int LIKELY_HEADER_BYTES = 512;
  private static final int MAX_HEADER_BYTES = 16 << 20;

  private final Node leaf;
  private final CompressionCodec codec;
  private final long start;
  private final long values;
  private final long rows;

  /** Kept only where the row group has several slices, which would each walk the pages. */
  private transient @Nullable Index index;

  private ColumnPages(Node leaf, CompressionCodec codec, long start, long values, long rows) {
    this.leaf = leaf;
    this.codec = codec;
    this.start = start;
    this.values = values;
    this.rows = rows;
  }

  static ColumnPages of(Node leaf, ColumnMetaData column, long rows, long fileBytes)
      throws IOException {
    // Some writers give zero for a page that is not there.
    long dictionary = column.dictionary_page_offset;
    long start =
        dictionary > 0 && (dictionary < column.data_page_offset || column.data_page_offset == 0)
            ? dictionary
            : column.data_page_offset;
    if (start < 0
        || start >= fileBytes
        || column.type != leaf.leafType().physical()
        || (leaf.repetition() == 0 && column.num_values != rows)) {
      throw new IOException("its footer is wrong about column \"" + leaf.name() + "\"");
    }
    return new ColumnPages(leaf, column.codec, start, column.num_values, rows);
  }

  Node leaf() {
    return leaf;
  }

  long rows() {
    return rows;
  }

  /** The entries of the dictionary, or zero if there is none. */
  int dictionarySize(DataFile file) throws IOException {
    PageHeader header = page(file, start, 0).header();
    return header.isSetDictionary_page_header() ? header.dictionary_page_header.num_values : 0;
  }

  /** Reads a column that has one entry for each row. */
  Column readFlat(DataFile file, long from, int count) throws IOException {
    List<Column> parts = new ArrayList<>();
    for (Run run : read(file, from, count)) {
      Column column = run.entries.column();
      parts.add(
          column.slice(
              (int) Math.max(0, from - run.firstRow),
              (int) Math.min(column.length(), from + count - run.firstRow)));
    }
    Column column = Columns.concat(leaf.leafType().type(), parts);
    return column instanceof DictionaryColumn encoded && encoded.dictionary().length() > count
        ? encoded.flatten()
        : column;
  }

  /** Decodes the pages that hold some rows. A repeated field's row may go on in the next page. */
  List<Run> read(DataFile file, long from, int count) throws IOException {
    boolean whole = count == rows;
    Index pages = whole ? walk(file) : keptIndex(file);
    Column dictionary =
        pages.dictionary == null ? null : pages.dictionary.decode(file, null, !whole).column();
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < pages.data.size(); i++) {
      Page page = pages.data.get(i);
      long end = i + 1 < pages.data.size() ? pages.data.get(i + 1).firstRow() : rows;
      if (end > from && page.firstRow() < from + count + Math.min(1, leaf.repetition())) {
        runs.add(
            new Run(
                page.decode(file, dictionary, end - page.firstRow() > 2L * count),
                page.firstRow()));
      }
    }
    return runs;
  }

  private synchronized Index keptIndex(DataFile file) throws IOException {
    if (index == null) {
      index = walk(file);
    }
    return index;
  }

  private Index walk(DataFile file) throws IOException {
    Page dictionary = null;
    List<Page> data = new ArrayList<>();
    long position = start;
    long row = 0;
    for (long seen = 0; seen < values; ) {
      Page page = page(file, position, row);
      position = page.end();
      if (page.header().type == PageType.DICTIONARY_PAGE) {
        dictionary = page;
      } else if (page.header().type != PageType.INDEX_PAGE) {
        data.add(page);
        seen += page.count();
        row += page.rowsStarted(file);
      }
    }
    if (row != rows) {
      throw new IOException("it has %d rows in a row group of %d".formatted(row, rows));
    }
    return new Index(dictionary, data);
  }

  /** A header does not say how long it is, and its statistics can hold long values. */
  private Page page(DataFile file, long position, long firstRow) throws IOException {
    for (int wanted = LIKELY_HEADER_BYTES; ; wanted *= 32) {
      byte[] bytes = file.read(position, (int) Math.min(wanted, file.size() - position));
      ByteArrayInputStream in = new ByteArrayInputStream(bytes);
      try {
        PageHeader header = Util.readPageHeader(in);
        return new Page(leaf, codec, header, position + bytes.length - in.available(), firstRow);
      } catch (IOException | RuntimeException e) {
        if (bytes.length < wanted || wanted >= MAX_HEADER_BYTES) {
          throw new IOException("the page at byte " + position + " has no valid header", e);
        }
      }
    }
  }
}
