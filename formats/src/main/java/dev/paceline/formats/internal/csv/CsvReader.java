package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.source.Compression;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.text.ColumnPlan;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses a file, in one pass if its start is typical of it.
 *
 * <p>Detection looks at the start, but any later row can overturn a guess: a first backslash before
 * a quote, a first byte that is not UTF-8, a first word among numbers. The scan reports such things
 * rather than failing, and the file is scanned again with what has been learned.
 *
 * @param runner null to scan on the calling thread
 */
public record CsvReader(
    CsvOptions options,
    ChunkLimits limits,
    ChunkStore store,
    ReadProgress progress,
    @Nullable SplitRunner runner) {
  /** How often a scan may start over before it must gather the evidence of the whole file. */
  private static final int MAX_EARLY_RESTARTS = 3;

  private static final long MIN_PATIENCE = 32 << 20;
  private static final long START_BYTES = 1 << 20;

  public CsvFile read(SourceFile file) {
    DecodedText text = detectText(file, options);
    CsvFile parsed = scanUntilConsistent(text, options.syntax());
    Incidents incidents = parsed.scan().incidents();
    if (suggestsBackslash(incidents)) {
      parsed = withBackslashIfTidier(parsed);
      incidents = parsed.scan().incidents();
    }
    if (incidents.faultCount() > 0 && !options.skipsBadRows()) {
      throw incidents.faults().get(0).toException(file, true);
    }
    // Two characters of Windows-1252 can be one of UTF-8 by chance.
    if (incidents.validCharacters() > 0
        && incidents.invalidBytes().count() > 2 * incidents.validCharacters()
        && text.start() == 0) {
      DecodedText windows = new DecodedText(text.content(), ByteEncoding.WINDOWS_1252, 0);
      parsed =
          scanUntilConsistent(windows, syntaxWithEscape(parsed.plan().layout().dialect().escape()));
    }
    return compact(parsed.plan(), parsed.scan(), (index, column) -> column.evidence());
  }

  /** Scans a file again, with the spellings that its table has settled on for the given columns. */
  public CsvFile reread(CsvFile earlier, Map<Integer, Spelling> spellings) {
    List<ColumnPlan> plans = new ArrayList<>(earlier.plan().columns());
    spellings.forEach(
        (index, spelling) -> {
          int fallback = plans.get(index).declared() == null ? Spelling.TEXT.bit() : 0;
          plans.set(index, plans.get(index).narrowed(spelling.bit() | fallback, spelling));
        });
    ScanPlan plan = ScanPlan.of(earlier.plan().layout(), options, plans);
    Scan scan = run(plan, 0);
    if (scan.incidents().faultCount() > 0 && !options.skipsBadRows()) {
      throw scan.incidents().faults().get(0).toException(plan.file(), true);
    }
    return compact(
        plan,
        scan,
        (index, column) ->
            earlier
                .scan()
                .columns()
                .get(index)
                .evidence()
                .afterForced(plans.get(index).spelling(), column.evidence()));
  }

  /** Whether a file's splits can be scanned in parallel. */
  public static boolean canSplit(SourceFile file, CsvOptions options) {
    return detectText(file, options).content().isSeekable();
  }

  /** Scans only a file's first rows, for their evidence, and keeps none of them. */
  public static CsvFile readStart(SourceFile file, CsvOptions options) {
    ScanPlan plan = firstPlan(detectText(file, options), options, options.syntax());
    long start = plan.layout().dataStart();
    ScanJob job = new ScanJob(plan, ChunkLimits.NONE, ChunkStore.NONE, ReadProgress.NONE, 0);
    return new CsvFile(plan, job.scan(new Split(start, start + START_BYTES, true)));
  }

  private static ScanPlan firstPlan(
      DecodedText text, CsvOptions options, CsvOptions.Syntax syntax) {
    Layout layout;
    try {
      layout = LayoutDetector.detect(text, options, syntax);
    } catch (IOException e) {
      throw text.content().failure(e);
    }
    Function<String, @Nullable DataType> declared = options.declaredTypes();
    return ScanPlan.of(
        layout,
        options,
        layout.columns().stream()
            .map(column -> ColumnPlan.of(options.rules(), declared.apply(column.name())))
            .toList());
  }

  private static DecodedText detectText(SourceFile file, CsvOptions options) {
    Content content = new Content(file, Compression.NONE, "", null);
    try {
      content = Content.of(file, options.compression(), options.zipEntry());
      return DecodedText.detect(content, options);
    } catch (IOException e) {
      throw content.failure(e);
    }
  }

  /** How far a failing scan reads beyond its first fault is chance, so that must not count. */
  private boolean suggestsBackslash(Incidents incidents) {
    boolean failed = incidents.faultCount() > 0 && !options.skipsBadRows();
    return options.syntax().escape() == null
        && incidents.backslashHints().count() > 0
        && (!failed || incidents.backslashHints().firstLine() <= incidents.faults().get(0).line());
  }

  private CsvFile withBackslashIfTidier(CsvFile doubled) {
    CsvFile escaped = scanUntilConsistent(doubled.plan().layout().text(), syntaxWithEscape('\\'));
    Incidents before = doubled.scan().incidents();
    Incidents after = escaped.scan().incidents();
    // Of two scans that fail, the one that came further names the real fault.
    boolean cameFurther =
        !options.skipsBadRows()
            && before.faultCount() > 0
            && (after.faultCount() == 0
                || after.faults().get(0).line() > before.faults().get(0).line());
    boolean fewer =
        after.faultCount() <= before.faultCount()
            && after.faultCount() + after.strayQuotes().count()
                < before.faultCount() + before.strayQuotes().count();
    return cameFurther || (fewer && (options.skipsBadRows() || after.faultCount() == 0))
        ? escaped
        : doubled;
  }

  private CsvOptions.Syntax syntaxWithEscape(int escape) {
    CsvOptions.Syntax given = options.syntax();
    return new CsvOptions.Syntax(
        given.delimiter(), given.quote(), escape, given.comment(), given.lineEnd(), given.trim());
  }

  /** Each pass rules out a spelling of some column, so there are only a few. */
  private CsvFile scanUntilConsistent(DecodedText text, CsvOptions.Syntax syntax) {
    ScanPlan plan = firstPlan(text, options, syntax);
    for (int restarts = 0; ; restarts++) {
      Scan scan =
          run(
              plan,
              restarts < MAX_EARLY_RESTARTS ? Math.max(MIN_PATIENCE, plan.likelyEnd() / 4) : 0);
      if (scan.isConsistent() || (scan.incidents().faultCount() > 0 && !options.skipsBadRows())) {
        return new CsvFile(plan, scan);
      }
      plan =
          ScanPlan.of(
              plan.layout(),
              options,
              narrow(plan.columns(), scan, plan.layout().dialect().isContinental()));
    }
  }

  private static List<ColumnPlan> narrow(List<ColumnPlan> plans, Scan scan, boolean continental) {
    List<ColumnPlan> narrowed = new ArrayList<>();
    for (int index = 0; index < plans.size(); index++) {
      Evidence evidence = scan.columns().get(index).evidence();
      ColumnPlan plan = plans.get(index);
      narrowed.add(
          evidence.has(Trait.VALUE)
              ? plan.narrowed(evidence.possible(), evidence.spelling(continental))
              : plan);
    }
    return narrowed;
  }

  private Scan run(ScanPlan plan, long patience) {
    ScanJob job = new ScanJob(plan, limits, store, progress, patience);
    return runner != null && plan.layout().content().isSeekable()
        ? job.scanInSplits(runner)
        : job.scanWhole();
  }

  private static CsvFile compact(
      ScanPlan plan, Scan scan, BiFunction<Integer, Scan.Findings, Evidence> evidence) {
    List<Scan.Findings> columns = new ArrayList<>();
    for (Scan.Findings column : scan.columns()) {
      columns.add(
          new Scan.Findings(
              evidence.apply(columns.size(), column), column.summary().compact(), column.strays()));
    }
    return new CsvFile(plan, scan.withColumns(columns));
  }
}
