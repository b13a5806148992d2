package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.List;

/** STRING_AGG. Each text but the first has its own row's separator before it, as in PostgreSQL. */
public record Joining() implements AggregateFunction {
  @Override
  public String name() {
    return "string_agg";
  }

  @Override
  public DataType resultType() {
    return DataType.VARCHAR;
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(DataType.VARCHAR, DataType.VARCHAR);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Texts();
  }

  /** Keeps the first separator aside, for when the text is merged behind another. */
  public static final class Texts implements Accumulator {
    private static final int EMPTY_BUFFER_BYTES = 128;

    private final Slots firstSeparators = new Slots(DataType.VARCHAR);
    private TextBuffer[] joined = {};
    private long bufferBytes;

    @Override
    public void ensureGroups(int count) {
      firstSeparators.ensureGroups(count);
      if (count > joined.length) {
        joined = Arrays.copyOf(joined, Capacity.grown(joined.length, count));
      }
    }

    @Override
    public long sizeInBytes() {
      return firstSeparators.sizeInBytes() + (long) Integer.BYTES * joined.length + bufferBytes;
    }

    public void add(int group, Text value, Text separator) {
      // A buffer doubles, so on average it is half as large again as its text.
      bufferBytes += 3L * (separator.size() + value.size()) / 2;
      if (firstSeparators.has(group)) {
        joined[group].append(separator).append(value);
      } else {
        firstSeparators.set(group, separator);
        bufferBytes += EMPTY_BUFFER_BYTES;
        joined[group] = new TextBuffer().append(value);
      }
    }

    public void merge(int group, Text value, Text separator) {
      add(group, value, separator);
    }

    @Override
    public List<Column> state(int groupCount) {
      return List.of(result(groupCount), firstSeparators.build(groupCount));
    }

    @Override
    public Column result(int groupCount) {
      TextBuilder results = new TextBuilder(groupCount);
      for (int group = 0; group < groupCount; group++) {
        if (firstSeparators.has(group)) {
          joined[group].text().appendTo(results);
        } else {
          results.appendNull();
        }
      }
      return results.build();
    }
  }
}
