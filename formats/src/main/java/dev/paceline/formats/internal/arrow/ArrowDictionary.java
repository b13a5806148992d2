package dev.paceline.formats.internal.arrow;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.formats.DataFile;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of a dictionary at one point of a file, which many batches share. Thread-safe. */
final class ArrowDictionary implements Serializable {
  /** Each part adds to those before it. */
  private final List<ArrowArray> parts = new ArrayList<>();

  private transient @Nullable SoftReference<Column> kept;

  ArrowDictionary(@Nullable ArrowDictionary earlier, ArrowArray added) {
    parts.addAll(earlier == null ? List.of() : earlier.parts);
    parts.add(added);
  }

  synchronized Column column(DataFile file) throws IOException {
    Column column = kept == null ? null : kept.get();
    if (column == null) {
      List<Column> read = new ArrayList<>();
      for (ArrowArray part : parts) {
        read.add(part.column(file, 0, part.length()));
      }
      column = Columns.concat(parts.get(0).field().valueType(), read);
      kept = new SoftReference<>(column);
    }
    return column;
  }

  List<@Nullable Object> objects(DataFile file) throws IOException {
    List<@Nullable Object> objects = new ArrayList<>();
    for (ArrowArray part : parts) {
      objects.addAll(part.objects(file, 0, part.length()));
    }
    return objects;
  }
}
