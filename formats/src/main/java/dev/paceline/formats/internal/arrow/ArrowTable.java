package dev.paceline.formats.internal.arrow;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.Texts;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** An Arrow file as slices: its batches, with the large ones cut into several. */
record ArrowTable(
    List<ArrowField> fields,
    List<Place> places,
    List<ColumnarFile.Slice> slices,
    List<String> warnings)
    implements ColumnarFile {
  /** Where a slice lies: the arrays of its batch, and its first row among theirs. */
  record Place(List<ArrowArray> arrays, int firstRow) implements Serializable {}

  private static final int SAMPLED_ROWS = 4096;

  @Override
  public Schema schema() {
    return new Schema(
        fields.stream().map(field -> new Field(field.name(), field.valueType(), true)).toList());
  }

  @Override
  public Column read(DataFile file, int slice, int column) throws IOException {
    Place place = places.get(slice);
    return Texts.encodedIfRepetitive(
        place.arrays.get(column).column(file, place.firstRow, slices.get(slice).rows()));
  }

  @Override
  public double distinct(DataFile file, int column, long tableRows) throws IOException {
    int rows = Math.min(SAMPLED_ROWS, slices.get(0).rows());
    long seen =
        ColumnSummary.of(
                places.get(0).arrays.get(column).column(file, 0, rows),
                fields.get(column).valueType())
            .toStatistics()
            .distinctCount();
    return ColumnarFile.extrapolate(seen, rows, tableRows);
  }
}
