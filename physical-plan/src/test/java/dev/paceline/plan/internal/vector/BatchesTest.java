package dev.paceline.plan.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.ByteColumn;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchesTest {
  @Test
  void aFewRowsKeepADictionaryOnlyIfItsEntriesAreFewAndShort() {
    assertThat(Batches.withoutLargeDictionaries(coded(2, 100, 20)).column(0))
        .isInstanceOf(DictionaryColumn.class);
    assertThat(Batches.withoutLargeDictionaries(coded(2, 2000, 20)).sizeInBytes()).isLessThan(500);
    assertThat(Batches.withoutLargeDictionaries(coded(2, 100, 30_000)).sizeInBytes())
        .isLessThan(100_000);
  }

  @Test
  void aLongTextThatEveryRowRepeatsComesInBatchesThatCanBeSpeltOut() {
    List<Batch> batches = Iterators.toList(RowSource.of(coded(4000, 1, 30_000)).batches());

    assertThat(batches).allMatch(batch -> batch.rowCount() * 30_000 <= 4 << 20);
    assertThat(batches.stream().mapToInt(Batch::rowCount).sum()).isEqualTo(4000);
  }

  private static Batch coded(int rows, int entries, int length) {
    TextBuilder dictionary = new TextBuilder(entries);
    for (int entry = 0; entry < entries; entry++) {
      dictionary.append("x".repeat(length) + entry);
    }
    ByteColumn codes = new ByteColumn(new byte[rows], rows, null);
    return new Batch(List.of(new DictionaryColumn(codes, dictionary.build())), rows);
  }
}
