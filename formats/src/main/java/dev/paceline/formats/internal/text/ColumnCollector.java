package dev.paceline.formats.internal.text;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.Columns;
import dev.paceline.columnar.internal.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Turns one field of a chunk's rows into a column, guessing its spelling from the first values.
 *
 * <p>A wrong guess loses no information: the {@link Evidence} then says that the stored values are
 * of no use, and which spellings are left for the next scan.
 */
public final class ColumnCollector {
  /** Hears of a value that does not fit its declared type, which is stored as a null. */
  @FunctionalInterface
  public interface MisfitListener {
    void misfit(FieldBlock block, int row, int field);
  }

  /** A chunk's column. It is all null if the evidence is not consistent. */
  public record Collected(Column column, DataType type, Evidence evidence) {}

  /** The parsers and arrays that the collectors of one scan share. */
  public static final class Readers {
    final ValueReader detected;
    final ValueReader declared;
    final boolean continental;
    final ArrayPool pool;

    public Readers(ValueRules rules, boolean continental, ArrayPool pool) {
      this.pool = pool;
      this.detected = new ValueReader(rules, false);
      this.declared = new ValueReader(rules, true);
      this.continental = continental;
    }
  }

  private static final int VALUES_TO_GUESS_FROM = 32;
  private static final int TEXT = Spelling.TEXT.bit();

  private final ColumnPlan plan;
  private final ValueReader reader;
  private final boolean continental;
  private final ArrayPool pool;
  private final MisfitListener misfits;
  private final int expectedRows;
  private @Nullable TypedValues typed;
  private @Nullable TextValues text;
  private int possible;
  private int storedFor = Spelling.ALL;
  private int traits;
  private int rows;

  public ColumnCollector(
      ColumnPlan plan, Readers readers, MisfitListener misfits, int expectedRows) {
    this.plan = plan;
    this.reader = plan.declared() == null ? readers.detected : readers.declared;
    this.continental = readers.continental;
    this.pool = readers.pool;
    this.misfits = misfits;
    this.expectedRows = expectedRows;
    this.possible = plan.allowed();
  }

  public void add(FieldBlock block, int field) {
    if (typed == null && text == null) {
      start(plan.spelling() != null ? plan.spelling() : guess(block, field));
    }
    if (text != null) {
      text.add(block, field);
    } else if (typed != null) {
      addTyped(block, field, typed);
    } else {
      for (int row = 0; row < block.rows; row++) {
        noteAbsent(block, row, field, read(block, row, field));
      }
    }
    rows += block.rows;
  }

  /** Null if the block has no value to go by. */
  private @Nullable Spelling guess(FieldBlock block, int field) {
    int seen = 0;
    int seenTraits = 0;
    int candidates = possible;
    for (int row = 0;
        row < block.rows && seen < VALUES_TO_GUESS_FROM && candidates != TEXT;
        row++) {
      int found = read(block, row, field);
      if (found >= 0) {
        seen++;
        seenTraits |= reader.traits() | Trait.VALUE.bit();
        int left = candidates & (found | TEXT);
        candidates = left == 0 ? candidates : left;
      }
    }
    return seen == 0 && candidates != TEXT
        ? null
        : new Evidence(candidates, 0, seenTraits, 0, 0).spelling(continental);
  }

  private void start(@Nullable Spelling spelling) {
    if (spelling == null) {
      return;
    }
    if (spelling == Spelling.TEXT) {
      possible = TEXT;
      storedFor &= TEXT;
      traits |= Trait.VALUE.bit();
      text = new TextValues(pool, expectedRows);
      text.addLeadingNulls(rows);
      return;
    }
    possible &= spelling.family() | TEXT;
    storedFor &= spelling.family();
    traits |= Trait.VALUE.bit();
    DataType declared = plan.declared();
    long[] room = pool.longs(expectedRows + 1);
    typed =
        switch (spelling) {
          case BOOLEAN -> new BooleanValues(declared, room);
          case POINT_NUMBER, COMMA_NUMBER -> new NumberValues(spelling, declared, room);
          default -> new TimeValues(spelling, declared, room);
        };
    typed.reserve(rows);
    typed.addNulls(rows);
  }

  private void addTyped(FieldBlock block, int field, TypedValues values) {
    values.reserve(block.rows);
    // A user's date format can claim any text, even 20240131.
    boolean plainIsCertain = !reader.hasFormats();
    for (int row = 0; row < block.rows && possible != TEXT; row++) {
      if (plainIsCertain && values.spelling.isIn(possible)) {
        row = values.addPlain(block, field, row, (possible & ~TEXT) == values.spelling.bit());
      }
      if (row < block.rows && !addUnusual(block, row, field, values)) {
        values.addNulls(1);
      }
    }
  }

  /** Returns whether a value was stored. */
  private boolean addUnusual(FieldBlock block, int row, int field, TypedValues values) {
    int found = read(block, row, field);
    if (found < 0) {
      noteAbsent(block, row, field, found);
      return false;
    }
    boolean readable = values.spelling.isIn(found);
    if (plan.declared() != null && (found == 0 || (readable && !values.add(reader)))) {
      misfits.misfit(block, row, field);
      return false;
    }
    possible &= found | TEXT;
    if (!readable) {
      storedFor = 0;
      return false;
    }
    return plan.declared() != null || values.add(reader);
  }

  private int read(FieldBlock block, int row, int field) {
    return reader.read(block.bytes, block.start(row, field), block.end(row, field), possible);
  }

  /** Notes a field that is null in a typed column. In a column of text it may be more. */
  private void noteAbsent(FieldBlock block, int row, int field, int found) {
    if (!block.isNull(row, field)) {
      storedFor &= ~TEXT;
    }
    if (found == ValueReader.NULL_MARKER) {
      traits |= Trait.NULL_MARKER.bit();
      possible &= plan.declared() == null ? ~Spelling.BOOLEAN.bit() : Spelling.ALL;
    }
  }

  public Collected finish() {
    Evidence evidence = new Evidence(possible, storedFor, traits, 0, 0);
    if (typed != null) {
      evidence = evidence.and(typed.evidence());
    }
    DataType type = evidence.isConsistent() ? plan.storedType(evidence) : DataType.BOOLEAN;
    Column column;
    if (!evidence.isConsistent() || (typed == null && text == null)) {
      column = Columns.nulls(type, rows);
    } else {
      column = text != null ? text.build() : requireNonNull(typed).build(type);
    }
    if (typed != null) {
      pool.release(typed.values);
    }
    return new Collected(column, type, evidence);
  }
}
