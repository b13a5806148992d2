package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.csv.ChunkLimits;
import dev.paceline.formats.internal.csv.CsvFile;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.CsvReader;
import dev.paceline.formats.internal.csv.SplitRunner;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.Spelling;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parsing of one file, as work that can travel to a task.
 *
 * @param earlier null for a first parse; else what to parse again with the given spellings
 */
record FileTask(
    SourceFile file,
    CsvOptions options,
    ChunkStore store,
    @Nullable CsvFile earlier,
    Map<Integer, Spelling> spellings)
    implements Serializable {
  /** A failure is a value, so that a table with several broken files always names the first. */
  record Outcome(@Nullable CsvFile parsed, @Nullable QueryException failure)
      implements Serializable {
    CsvFile get() {
      if (failure != null) {
        throw failure;
      }
      return requireNonNull(parsed);
    }
  }

  Outcome run(ChunkLimits limits, ReadProgress progress, @Nullable SplitRunner runner) {
    CsvReader reader = new CsvReader(options, limits, store, progress, runner);
    Outcome outcome;
    try {
      outcome =
          new Outcome(
              earlier == null ? reader.read(file) : reader.reread(earlier, spellings), null);
    } catch (QueryException e) {
      outcome = new Outcome(null, e);
    }
    if (!file.isCurrent()) {
      return new Outcome(null, new FileChangedException(file.name()));
    }
    if (outcome.parsed != null) {
      store.commit(file.fullName(), outcome.parsed, outcome.parsed.scan().chunks());
    }
    return outcome;
  }
}
