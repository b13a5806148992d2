package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Numbers the distinct combinations of some columns from zero, in order of first appearance. */
public final class GroupTable {
  private final int[] columns;
  private final KeyDomain[] domains;
  private final KeyEncoder[] encoders;
  private final WordIndex index;
  private long[][] words;

  /** An empty table for the keys in the given columns, of which there is at least one. */
  public GroupTable(List<Integer> columns, List<DataType> types) {
    this.columns = columns.stream().mapToInt(Integer::intValue).toArray();
    domains = types.stream().map(KeyDomain::new).toArray(KeyDomain[]::new);
    encoders = Stream.of(domains).map(KeyEncoder::adding).toArray(KeyEncoder[]::new);
    index = WordIndex.create(domains.length, 0);
    words = new long[domains.length][0];
  }

  public int size() {
    return index.size();
  }

  /** Writes each row's group. Nulls are equal here. */
  public void assign(Rows rows, int[] groups) {
    if (words[0].length < rows.count()) {
      words = new long[columns.length][Capacity.grown(words[0].length, rows.count())];
    }
    for (int key = 0; key < columns.length; key++) {
      encoders[key].encode(rows.vector(columns[key]), rows.count(), words[key]);
    }
    index.insert(words, rows.count(), groups);
  }

  /** The key columns, with a row for each group. */
  public List<Column> keys() {
    long[][] keys = index.keys();
    List<Column> decoded = new ArrayList<>();
    for (int key = 0; key < columns.length; key++) {
      decoded.add(domains[key].decode(keys[key], size()));
    }
    return decoded;
  }
}
