package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.table.Widening;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Types a few values that come from elsewhere than a file's rows, by the same rules. */
public final class TextColumns {
  /** A typed column, and the first value that did not fit its declared type and became null. */
  public record Typed(Column column, DataType type, @Nullable String misfit) {}

  private TextColumns() {}

  public static Typed parse(List<? extends @Nullable String> texts, @Nullable DataType declared) {
    FieldBlock block = toBlock(texts);
    ColumnCollector.Readers readers =
        new ColumnCollector.Readers(ValueRules.DEFAULT, false, new ArrayPool());
    ColumnPlan plan = ColumnPlan.of(ValueRules.DEFAULT, declared);
    while (true) {
      List<String> misfits = new ArrayList<>();
      ColumnCollector collector =
          new ColumnCollector(
              plan,
              readers,
              (rows, row, field) -> misfits.add(requireNonNull(texts.get(row))),
              texts.size());
      collector.add(block, 0);
      ColumnCollector.Collected collected = collector.finish();
      Evidence evidence = collected.evidence();
      // No one is there to be warned of a guess, so a doubt leaves the values as text.
      boolean doubtful = evidence.isUndecided() && !evidence.has(Trait.DOT) && declared == null;
      Spelling spelling = doubtful ? Spelling.TEXT : evidence.spelling(false);
      if (spelling.isIn(evidence.storedFor())) {
        DataType type = requireNonNullElse(declared, evidence.type(spelling));
        return new Typed(
            Widening.column(collected.column(), collected.type(), type),
            type,
            misfits.isEmpty() ? null : misfits.get(0));
      }
      plan = plan.narrowed(evidence.possible(), spelling);
    }
  }

  private static FieldBlock toBlock(List<? extends @Nullable String> texts) {
    FieldBlock block = new FieldBlock(1);
    block.bounds = new int[2 * texts.size()];
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(new byte[FieldBlock.SLACK]);
    for (String text : texts) {
      block.bounds[2 * block.rows] = bytes.size();
      bytes.writeBytes(requireNonNullElse(text, "").getBytes(UTF_8));
      block.bounds[2 * block.rows++ + 1] = bytes.size();
    }
    bytes.writeBytes(new byte[FieldBlock.SLACK]);
    block.bytes = bytes.toByteArray();
    return block;
  }
}
