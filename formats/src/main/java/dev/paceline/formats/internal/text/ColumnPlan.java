package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.DataType;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a scan is to read one field of each row.
 *
 * @param allowed the {@link Spelling}s to consider
 * @param spelling null if each chunk is to go by its first values
 * @param declared the type that the user gave; a value that does not fit it spoils its row
 */
public record ColumnPlan(int allowed, @Nullable Spelling spelling, @Nullable DataType declared)
    implements Serializable {
  public static ColumnPlan of(ValueRules rules, @Nullable DataType declared) {
    if (declared == null) {
      return new ColumnPlan(rules.allowed(), null, null);
    }
    return new ColumnPlan(
        rules.allowed() & Spelling.giving(declared),
        declared.equals(DataType.VARCHAR) ? Spelling.TEXT : null,
        declared);
  }

  /** The plan for another scan, once the given spellings are all that is left. */
  public ColumnPlan narrowed(int possible, Spelling chosen) {
    return new ColumnPlan(possible, chosen, declared);
  }

  /** The evidence before any value. */
  public Evidence noEvidence() {
    return new Evidence(allowed, Spelling.ALL, 0, 0, 0);
  }

  /** The type of the values that a scan with this plan stored. */
  public DataType storedType(Evidence evidence) {
    return declared == null ? evidence.storedType() : declared;
  }
}
