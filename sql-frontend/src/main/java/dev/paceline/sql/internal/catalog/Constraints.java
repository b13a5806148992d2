package dev.paceline.sql.internal.catalog;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Enforces NOT NULL, PRIMARY KEY and UNIQUE on the rows of one table. Not thread-safe. */
final class Constraints {
  /** The values of the key with the given index. */
  private record Key(int index, List<Object> values) {}

  private final String table;
  private final TableShape shape;
  private final Set<Key> keys = new HashSet<>();

  Constraints(String table, TableShape shape) {
    this.table = table;
    this.shape = shape;
  }

  /** Checks new rows and then commits them. They are remembered only if both steps succeed. */
  void admit(List<Batch> rows, Runnable commit) {
    Set<Key> added = new HashSet<>();
    for (Batch batch : rows) {
      requireValues(batch);
      for (int key = 0; key < shape.keys().size(); key++) {
        requireUnique(batch, key, added);
      }
    }
    commit.run();
    keys.addAll(added);
  }

  void requireValues(Batch batch) {
    for (int column = 0; column < shape.schema().size(); column++) {
      Field field = shape.schema().field(column);
      if (!field.nullable() && batch.column(column).nullCount() > 0) {
        throw violation(
            "The column \"%s\" of \"%s\" cannot be NULL.".formatted(field.name(), table));
      }
    }
  }

  private void requireUnique(Batch batch, int index, Set<Key> added) {
    List<Integer> columns = shape.keys().get(index);
    for (int row = 0; row < batch.rowCount(); row++) {
      List<Object> values = new ArrayList<>(columns.size());
      for (int column : columns) {
        Optional.ofNullable(JavaValues.get(batch.column(column), shape.schema().type(column), row))
            .ifPresent(values::add);
      }
      Key key = new Key(index, values);
      if (values.size() == columns.size() && (keys.contains(key) || !added.add(key))) {
        throw violation(
            "The key %s of \"%s\" must be unique, but (%s) would occur twice."
                .formatted(
                    shape.namesOf(columns),
                    table,
                    values.stream().map(ValueText::format).collect(joining(", "))));
      }
    }
  }

  private static QueryException violation(String message) {
    return new QueryException(ErrorCode.CONSTRAINT_VIOLATION, message + " Nothing was changed.");
  }
}
