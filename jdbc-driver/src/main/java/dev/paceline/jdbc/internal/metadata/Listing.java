package dev.paceline.jdbc.internal.metadata;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the rows of a listing. Values are set by column name, and the others are null. */
final class Listing {
  private final Schema schema;
  private final List<String> names;
  private final List<List<@Nullable Object>> rows = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  Listing(Shape shape) {
    schema = shape.schema();
    names = schema.names();
  }

  Listing addRow() {
    rows.add(new ArrayList<>(Collections.nCopies(names.size(), null)));
    return this;
  }

  /** Sets a value of the latest row. */
  Listing set(String column, @Nullable Object value) {
    rows.get(rows.size() - 1).set(names.indexOf(column), value);
    return this;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  Cursor toCursor() {
    return Cursor.of(Heading.ofRows(schema, warnings), List.of(Batch.ofRows(schema.types(), rows)));
  }
}
