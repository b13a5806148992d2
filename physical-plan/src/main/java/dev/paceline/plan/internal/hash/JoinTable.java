package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The build side of a join: its rows, listed by key. It never changes, so tasks share it, each
 * through a {@link Lookup} of its own. Without key columns, all rows have the one empty key.
 */
public final class JoinTable {
  /** A key column: its place in the rows, its type, and whether null matches null. */
  public record Key(int column, DataType type, boolean nullsMatch) implements Serializable {}

  private final Batch rows;
  private final int rowCount;
  private final int keyCount;
  private final List<Envelope> envelopes;
  private final List<Key> keys;
  private final KeyDomain[] domains;
  private final KeyBitmap[] bitmaps;

  /** Null where a key's rank in the only bitmap is its id. */
  private final @Nullable WordIndex index;

  private final int[] rowsByKey;

  /** Where each key's rows start in {@code rowsByKey}. Null if each key has one. */
  private final int @Nullable [] starts;

  public JoinTable(Batch rows, List<Key> keys, List<Envelope.Source> inequalities) {
    this.rows = rows;
    rowCount = rows.rowCount();
    this.keys = keys;
    domains = new KeyDomain[keys.size()];
    bitmaps = new KeyBitmap[keys.size()];
    long[][] words = new long[keys.size()][rowCount];
    for (int k = 0; k < words.length; k++) {
      Key key = keys.get(k);
      domains[k] = new KeyDomain(key.type());
      KeyEncoder.adding(domains[k])
          .encode(Vector.of(rows.column(key.column())), rowCount, words[k]);
      bitmaps[k] = new KeyBitmap(words[k], rowCount, key.nullsMatch());
    }

    int[] ids = new int[rowCount];
    if (keys.isEmpty()) {
      index = null;
      keyCount = Math.min(1, rowCount);
    } else if (keys.size() == 1 && bitmaps[0].isExact()) {
      index = null;
      keyCount = bitmaps[0].size();
      for (int row = 0; row < rowCount; row++) {
        ids[row] = words[0][row] == Words.NULL ? Words.NO_ID : bitmaps[0].rank(words[0][row]);
      }
    } else {
      index = WordIndex.create(keys.size(), rowCount);
      index.insert(words, rowCount, ids);
      keyCount = index.size();
    }
    starts = keyCount == rowCount ? null : new int[keyCount + 2];
    rowsByKey = starts == null ? invert(ids) : listByKey(ids, starts);
    envelopes = inequalities.stream().map(source -> new Envelope(this, source)).toList();
  }

  private static int[] invert(int[] ids) {
    int[] rows = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      rows[ids[row]] = row;
    }
    return rows;
  }

  /** A counting sort. Rows without an id sort first, where no key's range covers them. */
  private static int[] listByKey(int[] ids, int[] starts) {
    for (int id : ids) {
      starts[id + 1]++;
    }
    int position = 0;
    for (int i = 0; i < starts.length; i++) {
      int count = starts[i];
      starts[i] = position;
      position += count;
    }
    int[] rows = new int[ids.length];
    for (int row = 0; row < ids.length; row++) {
      rows[starts[ids[row] + 1]++] = row;
    }
    return rows;
  }

  public Batch rows() {
    return rows;
  }

  public int rowCount() {
    return rowCount;
  }

  public int keyCount() {
    return keyCount;
  }

  /** One for each inequality that the table was made with. */
  public List<Envelope> envelopes() {
    return envelopes;
  }

  public boolean hasNullIn(int key) {
    return rows.column(keys.get(key).column()).nullCount() > 0;
  }

  public boolean hasUniqueKeys() {
    return starts == null;
  }

  /** The first of the key's positions for {@link #rowAt}; the next key's first is its end. */
  public int start(int id) {
    return starts == null ? id : starts[id];
  }

  public int rowAt(int position) {
    return rowsByKey[position];
  }

  /** A way in for rows that have their keys in the given columns. */
  public Lookup newLookup(List<Integer> columns) {
    return new Lookup(columns);
  }

  /**
   * Selects the rows whose value in the given column may be in the given key column of this table.
   */
  public RowSelector newFilter(int key, int column) {
    KeyEncoder encoder = KeyEncoder.finding(domains[key], keys.get(key).nullsMatch());
    long[] words = new long[Rows.MAX_COUNT];
    return (probe, positions) -> {
      if (bitmaps[key].readsDirectly(probe.vector(column).column())) {
        return bitmaps[key].select(probe.vector(column), probe.count(), positions);
      }
      encoder.encode(probe.vector(column), probe.count(), words);
      return bitmaps[key].select(words, probe.count(), positions);
    };
  }

  /** One task's way into the table. */
  public final class Lookup {
    private final List<Integer> columns;
    private final KeyEncoder[] encoders = new KeyEncoder[keys.size()];
    private final long[][] words = new long[keys.size()][Rows.MAX_COUNT];

    private Lookup(List<Integer> columns) {
      this.columns = columns;
      Arrays.setAll(encoders, k -> KeyEncoder.finding(domains[k], keys.get(k).nullsMatch()));
    }

    /** Writes the position and key id of each row whose key is here, and returns their number. */
    public int find(Rows probe, int[] positions, int[] ids) {
      if (rowCount == 0) {
        return 0;
      }
      if (encoders.length == 0) {
        for (int i = 0; i < probe.count(); i++) {
          positions[i] = i;
          ids[i] = 0;
        }
        return probe.count();
      }
      for (int k = 0; k < encoders.length; k++) {
        encoders[k].encode(probe.vector(columns.get(k)), probe.count(), words[k]);
      }
      int candidates = bitmaps[0].select(words[0], probe.count(), positions);
      if (index == null) {
        rank(positions, candidates, ids);
      } else {
        search(index, positions, candidates, ids);
      }
      return dropAbsent(positions, candidates, ids);
    }

    private void rank(int[] positions, int candidates, int[] ids) {
      KeyBitmap bitmap = bitmaps[0];
      long[] key = words[0];
      for (int i = 0; i < candidates; i++) {
        ids[i] = bitmap.rank(key[positions[i]]);
      }
    }

    private void search(WordIndex table, int[] positions, int candidates, int[] ids) {
      for (long[] key : words) {
        for (int i = 0; i < candidates; i++) {
          key[i] = key[positions[i]];
        }
      }
      table.find(words, candidates, ids);
    }

    private static int dropAbsent(int[] positions, int candidates, int[] ids) {
      int found = 0;
      while (found < candidates && ids[found] != Words.NO_ID) {
        found++;
      }
      for (int i = found; i < candidates; i++) {
        int id = ids[i];
        positions[found] = positions[i];
        ids[found] = id;
        found += ~id >>> 31;
      }
      return found;
    }
  }
}
