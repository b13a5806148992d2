package dev.paceline.plan.internal.sort;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.vector.Checkpoints;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the stable order of rows.
 *
 * <p>The keys of a row read as one string of bits. As many of them as fit above the row's position
 * are packed into a long, and the longs are sorted by radix. Only runs that still tie go on to the
 * next bits, so a later key is seldom read, and most sorts take one round.
 */
public final class RowOrder {
  /** Enough to count the at most seven bytes of text in a word, with eight for "more follow". */
  private static final int LENGTH_BITS = 4;

  /** Rows that tie in all bits before the given bit, or byte, of a part. */
  private record Run(int from, int to, int part, int consumed) {}

  private final Batch batch;
  private final Iterator<SortKey> unreadKeys;
  private final List<KeyPart> parts = new ArrayList<>();
  private final int[] rows;
  private final long[] words;
  private final RadixSort radix;

  /** A stack of its own, since long texts that tie would overflow the thread's. */
  private final Deque<Run> pending = new ArrayDeque<>();

  private RowOrder(Batch batch, List<SortKey> keys) {
    this.batch = batch;
    unreadKeys = keys.iterator();
    rows = new int[batch.rowCount()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = row;
    }
    words = new long[rows.length];
    radix = new RadixSort(words);
  }

  /** The numbers of the rows in order. */
  public static int[] of(Batch batch, List<SortKey> keys) {
    RowOrder order = new RowOrder(batch, Presorted.keysLeft(batch, keys));
    if (order.unreadKeys.hasNext()) {
      order.pending.push(new Run(0, batch.rowCount(), 0, 0));
    }
    for (int step = 0; !order.pending.isEmpty(); step++) {
      Checkpoints.atStep(step);
      order.refine(order.pending.pop());
    }
    return order.rows;
  }

  /** Each row's place in the order. */
  public static int[] ranks(Batch batch, List<SortKey> keys) {
    return ranks(of(batch, keys));
  }

  /** Each row's place in an order that {@link #of} gave. */
  public static int[] ranks(int[] order) {
    int[] ranks = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    return ranks;
  }

  /** The rows in order. Only what is read of them is ever moved. */
  public static RowSource sorted(List<DataType> types, List<Batch> batches, List<SortKey> keys) {
    Batch all = Batch.concat(types, batches);
    return inOrder(all, of(all, keys));
  }

  /** The given rows of a batch. */
  public static RowSource inOrder(Batch batch, int[] order) {
    int[] from = {0};
    return () -> {
      int count = Math.min(Rows.MAX_COUNT, order.length - from[0]);
      int[] some = Arrays.copyOfRange(order, from[0], from[0] + count);
      from[0] += count;
      return count == 0 ? null : Rows.of(batch, Selection.of(some), count);
    };
  }

  /** For each row, the number of distinct values below its own. Null is the greatest. */
  public static int[] denseRanks(Column column) {
    return denseRanks(new Batch(List.of(column), column.length()));
  }

  /** The same for whole rows. */
  public static int[] denseRanks(Batch batch) {
    int width = batch.columns().size();
    int[] order =
        of(
            batch,
            IntStream.range(0, width)
                .mapToObj(column -> new SortKey(column, false, false))
                .toList());
    boolean[] changes = new boolean[order.length];
    batch
        .gather(order, order.length)
        .columns()
        .forEach(column -> Cells.markChanges(column, changes));
    int[] ranks = new int[order.length];
    for (int i = 1, rank = 0; i < order.length; i++) {
      rank += changes[i] ? 1 : 0;
      ranks[order[i]] = rank;
    }
    return ranks;
  }

  private boolean hasPart(int index) {
    while (index >= parts.size() && unreadKeys.hasNext()) {
      SortKey key = unreadKeys.next();
      parts.addAll(KeyPart.of(batch.column(key.column()), key));
    }
    return index < parts.size();
  }

  private void refine(Run run) {
    int positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(run.to - run.from - 1);
    int room = Long.SIZE - 1 - positionBits;
    int part = run.part;
    int consumed = run.consumed;
    int textBytes = 0;
    Arrays.fill(words, run.from, run.to, 0);
    while (room > 0 && hasPart(part)) {
      Checkpoints.beforePassOver(run.to - run.from);
      if (parts.get(part) instanceof KeyPart.Fixed fixed) {
        int taken = Math.min(room, fixed.bits - consumed);
        consumed += taken;
        room -= taken;
        appendBits(run, fixed.codes, fixed.bits - consumed, taken);
        if (consumed == fixed.bits) {
          part++;
          consumed = 0;
        }
      } else {
        textBytes = (room - LENGTH_BITS) / Byte.SIZE;
        if (textBytes > 0) {
          appendBytes(run, (KeyPart.Bytes) parts.get(part), consumed, textBytes);
        }
        break;
      }
    }
    sort(run, positionBits);
    if (part < parts.size() || unreadKeys.hasNext()) {
      queueTies(run, positionBits, part, consumed, textBytes);
    }
  }

  private void appendBits(Run run, long[] codes, int shift, int bits) {
    long mask = (1L << bits) - 1;
    for (int i = run.from; i < run.to; i++) {
      words[i] = (words[i] << bits) | ((codes[rows[i]] >>> shift) & mask);
    }
  }

  /** Appends some bytes and then how many were there, so that a text precedes its extensions. */
  private void appendBytes(Run run, KeyPart.Bytes part, int skipped, int bytes) {
    int[] offsets = part.text().offsets();
    int bits = bytes * Byte.SIZE + LENGTH_BITS;
    long flip = part.descending() ? (1L << bits) - 1 : 0;
    for (int i = run.from; i < run.to; i++) {
      int row = rows[i];
      long digits = Prefixes.eightBytes(part.text(), row, skipped) >>> (-bytes * Byte.SIZE);
      int left = Math.min(offsets[row + 1] - offsets[row] - skipped, bytes + 1);
      words[i] = (words[i] << bits) | (((digits << LENGTH_BITS) | left) ^ flip);
    }
  }

  private void sort(Run run, int positionBits) {
    for (int i = run.from; i < run.to; i++) {
      words[i] = (words[i] << positionBits) | (i - run.from);
    }
    radix.sort(run.from, run.to, positionBits);
    int mask = (int) ((1L << positionBits) - 1);
    if (run.part == 0 && run.consumed == 0 && run.to - run.from == rows.length) {
      for (int i = 0; i < rows.length; i++) {
        rows[i] = (int) words[i] & mask;
      }
      return;
    }
    int[] before = Arrays.copyOfRange(rows, run.from, run.to);
    for (int i = run.from; i < run.to; i++) {
      rows[i] = before[(int) words[i] & mask];
    }
  }

  private void queueTies(Run run, int positionBits, int part, int consumed, int textBytes) {
    for (int from = run.from, to; from < run.to; from = to) {
      to = from + 1;
      while (to < run.to && (words[to] ^ words[from]) >>> positionBits == 0) {
        to++;
      }
      if (to - from > 1) {
        boolean textEnded = textBytes > 0 && length(part, rows[from]) <= consumed + textBytes;
        pending.push(
            textEnded
                ? new Run(from, to, part + 1, 0)
                : new Run(from, to, part, consumed + textBytes));
      }
    }
  }

  private int length(int part, int row) {
    int[] offsets = ((KeyPart.Bytes) parts.get(part)).text().offsets();
    return offsets[row + 1] - offsets[row];
  }
}
