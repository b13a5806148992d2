package dev.paceline.formats.internal.parquet;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.ColumnarFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** A Parquet file as slices: its row groups, with the large ones cut into several. */
record ParquetFile(
    List<Node> fields, List<Place> places, List<ColumnarFile.Slice> slices, List<String> warnings)
    implements ColumnarFile {

  /** Where a slice lies: the stored columns of its row group, and its first row among theirs. */
  record Place(List<ColumnPages> columns, long firstRow) implements Serializable {}

  @Override
  public Schema schema() {
    return new Schema(
        fields.stream()
            .map(
                field ->
                    new Field(
                        field.name(),
                        field.isFlat() ? field.leafType().type() : DataType.VARCHAR,
                        true))
            .toList());
  }

  @Override
  public Column read(DataFile file, int slice, int column) throws IOException {
    Node field = fields.get(column);
    Place place = places.get(slice);
    int rows = slices.get(slice).rows();
    List<ColumnPages> leaves = place.columns.subList(field.firstLeaf(), field.endLeaf());
    return field.isFlat()
        ? leaves.get(0).readFlat(file, place.firstRow, rows)
        : NestedRows.read(field, leaves, file, place.firstRow, rows);
  }

  /** Goes by the size of the first dictionary, so no value is read. */
  @Override
  public double distinct(DataFile file, int column, long tableRows) throws IOException {
    Node field = fields.get(column);
    if (!field.isFlat() || places.isEmpty()) {
      return tableRows;
    }
    ColumnPages first = places.get(0).columns.get(field.firstLeaf());
    int seen = first.dictionarySize(file);
    return seen <= 0 ? tableRows : ColumnarFile.extrapolate(seen, first.rows(), tableRows);
  }
}
