package dev.paceline.plan.internal.hash;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The build side of a join: its rows, listed by key. It never changes, so tasks share it, each
 * through a {@link Lookup} of its own. Without key columns, all rows have the one empty key.
 */
public final class JoinTable {
  /** A key column: its place in the rows, its type, and whether null matches null. */
  public record Key(int column, DataType type, boolean nullsMatch) implements Serializable {}

  private final Batch rows;
  private final int rowCount;
  private final List<Envelope> envelopes;
  private final List<Key> keys;
  private final KeyDomain[] domains;
  private final KeyBitmap[] bitmaps;

  private final KeyIds ids;
  private final KeyedRows keyedRows;
  private final List<StoredRange> inequalityRanges;

  public JoinTable(Batch rows, List<Key> keys) {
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
    int[] idOfRow = new int[rowCount];
    ids = KeyIds.of(words, bitmaps, idOfRow);
    keyedRows = KeyedRows.of(idOfRow, ids.size());
    envelopes = List.of();
    inequalityRanges = List.of();
  }

  private JoinTable(
      JoinTable plain, KeyedRows keyedRows, List<Envelope.Source> inequalities, boolean search) {
    rows = plain.rows;
    rowCount = plain.rowCount;
    keys = plain.keys;
    domains = plain.domains;
    bitmaps = plain.bitmaps;
    ids = plain.ids;
    this.keyedRows = keyedRows;
    inequalityRanges = inequalities.stream().map(Envelope.Source::reach).toList();
    envelopes =
        search
            ? inequalities.stream().map(source -> new Envelope(this, source)).toList()
            : List.of();
  }

  /** This table with each key's rows in the order that they have in a list of all rows. */
  public JoinTable inOrder(int[] order) {
    return new JoinTable(this, keyedRows.inOrder(order), List.of(), false);
  }

  /**
   * This table for a join that also has inequalities, with {@link #envelopes} if it is to search.
   */
  public JoinTable with(List<Envelope.Source> inequalities, boolean search) {
    return new JoinTable(this, keyedRows, inequalities, search);
  }

  public Batch rows() {
    return rows;
  }

  public int rowCount() {
    return rowCount;
  }

  public int keyCount() {
    return ids.size();
  }

  /** One for each inequality, or none. */
  public List<Envelope> envelopes() {
    return envelopes;
  }

  public boolean hasNullIn(int key) {
    return rows.column(keys.get(key).column()).nullCount() > 0;
  }

  public boolean hasUniqueKeys() {
    return keyedRows.hasUniqueKeys();
  }

  /** How many rows have the key of a row that is picked at random. */
  public double rowsPerTypicalKey() {
    return keyedRows.rowsPerTypicalKey();
  }

  /** The first of the key's positions for {@link #rowAt}; the next key's first is its end. */
  public int start(int id) {
    return keyedRows.start(id);
  }

  public int rowAt(int position) {
    return keyedRows.rowAt(position);
  }

  /** Writes the row of each of some ids. The keys must be unique. */
  public void rowsOf(int[] ids, int count, int[] into) {
    keyedRows.rowsAt(ids, count, into);
  }

  /** What can pass one of the join's tests, which are numbered: the keys, then the inequalities. */
  public StoredRange range(int test) {
    if (test >= keys.size()) {
      return inequalityRanges.isEmpty()
          ? StoredRange.ALL
          : inequalityRanges.get(test - keys.size());
    }
    Key key = keys.get(test);
    WordRange words = bitmaps[test].range();
    boolean wordsAreValues =
        key.type().storage() == DataType.Storage.INTEGRAL && words.min() >= Words.FIRST_PLAIN;
    return wordsAreValues && !(key.nullsMatch() && words.hasNull())
        ? new StoredRange(words.min(), words.max())
        : StoredRange.ALL;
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
    long[] words = Buffers.longs();
    RowSelector onColumn =
        RowSelector.byPassRate(
            (probe, positions) ->
                bitmaps[key].select(probe.vector(column), probe.count(), positions),
            (probe, positions) ->
                bitmaps[key].selectFew(probe.vector(column), probe.count(), positions));
    return (probe, positions) -> {
      if (bitmaps[key].readsDirectly(probe.vector(column).column())) {
        return onColumn.select(probe, positions);
      }
      encoder.encode(probe.vector(column), probe.count(), words);
      return bitmaps[key].select(words, probe.count(), positions);
    };
  }

  /** One task's way into the table. */
  public final class Lookup {
    private final List<Integer> columns;
    private final KeyEncoder[] encoders = new KeyEncoder[keys.size()];
    private final long[][] words = new long[keys.size()][];

    private Lookup(List<Integer> columns) {
      this.columns = columns;
      Arrays.setAll(words, k -> Buffers.longs());
      Arrays.setAll(encoders, k -> KeyEncoder.finding(domains[k], keys.get(k).nullsMatch()));
    }

    /** Writes the position and key id of each row whose key is here, and returns their number. */
    public int find(Rows probe, int[] positions, int[] found) {
      if (rowCount == 0) {
        return 0;
      }
      for (int k = 0; k < encoders.length; k++) {
        encoders[k].encode(probe.vector(columns.get(k)), probe.count(), words[k]);
      }
      return ids.find(words, probe.count(), positions, found);
    }
  }
}
