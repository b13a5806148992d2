package dev.paceline.sql.internal.optimizer.algebra;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;

/** Gives out the column ids of one query, and remembers a name for each to show in plans. */
public final class Symbols {
  private final List<ColumnRef> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  public ColumnRef add(String name, DataType type) {
    ColumnRef column = new ColumnRef(columns.size(), type, true);
    columns.add(column);
    names.add(name);
    return column;
  }

  /** A new column with the name and type of another. */
  public ColumnRef copy(ColumnRef column) {
    return add(name(column.index()), column.type());
  }

  public List<ColumnRef> copy(List<ColumnRef> originals) {
    return originals.stream().map(this::copy).toList();
  }

  public ColumnRef column(int id) {
    return columns.get(id);
  }

  public List<ColumnRef> columns(ImmutableBitSet ids) {
    return ids.toList().stream().map(columns::get).toList();
  }

  public String name(int id) {
    return names.get(id);
  }
}
