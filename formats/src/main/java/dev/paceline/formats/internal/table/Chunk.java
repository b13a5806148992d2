package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Batch;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** A run of a table's rows, some tens of thousands as a rule. Tasks call it from any thread. */
public interface Chunk extends Serializable {
  int rowCount();

  /** The given columns in the given order, from memory or else from wherever they are kept. */
  Batch read(List<Integer> columns);

  /** Bounds on a column's present values, if they are known without reading it. */
  Optional<ValueRange> range(int column);

  /** The hosts that store its rows, if it is part of a file in a store that tells. */
  default List<String> hosts() {
    return List.of();
  }
}
