package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** Reads one value at a time in every spelling. It keeps the last one, and serves one thread. */
public final class ValueReader {
  /** What {@link #read} gives for a value that is empty or only spaces. */
  public static final int BLANK = -1;

  /** What {@link #read} gives for NA and its like. */
  public static final int NULL_MARKER = -2;

  private static final List<String> NULL_MARKERS =
      List.of(
          "NA",
          "N/A",
          "#N/A",
          "#NA",
          "<NA>",
          "N.A.",
          "NULL",
          "(NULL)",
          "<NULL>",
          "#NULL!",
          "\\N",
          "NONE",
          "NIL",
          "NAN",
          "NAT",
          "-",
          "--",
          ".",
          "..",
          "...",
          "?",
          "0000-00-00",
          "0000-00-00 00:00:00");
  private static final List<String> TRUE = List.of("TRUE");
  private static final List<String> FALSE = List.of("FALSE");
  private static final List<String> DECLARED_TRUE = List.of("TRUE", "T", "YES", "Y", "1");
  private static final List<String> DECLARED_FALSE = List.of("FALSE", "F", "NO", "N", "0");

  private final ValueRules rules;
  private final boolean declared;
  private final List<TimeFormat> formats;
  private final NumberText pointNumber;
  private final NumberText commaNumber;
  private final TimeText time = new TimeText();
  private boolean truth;
  private int traits;

  public ValueReader(ValueRules rules) {
    this(rules, false);
  }

  /** A reader for {@code declared} columns takes 007 for a number and "yes" for true. */
  ValueReader(ValueRules rules, boolean declared) {
    this.rules = rules;
    this.declared = declared;
    formats = rules.timeFormats().stream().map(TimeFormat::new).toList();
    pointNumber = new NumberText(rules, declared);
    commaNumber = new NumberText(rules, declared);
  }

  public int read(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return read(bytes, 0, bytes.length);
  }

  int read(byte[] bytes, int start, int end) {
    return read(bytes, start, end, rules.allowed());
  }

  /**
   * Those of the wanted {@link Spelling}s that read a value, all of one family and leaving aside
   * TEXT; or {@link #BLANK} or {@link #NULL_MARKER}.
   */
  int read(byte[] bytes, int start, int end, int wanted) {
    int from = Spaces.skipLeading(bytes, start, end);
    int to = Spaces.skipTrailing(bytes, from, end);
    if (from == to) {
      return BLANK;
    }
    int found = (wanted & Spelling.DATES) == 0 ? 0 : readFormatted(bytes, from, to) & wanted;
    if (found == 0) {
      found = readNumber(bytes, from, to, wanted);
    }
    if (found == 0 && (wanted & (Spelling.DATES | Spelling.TIME.bit())) != 0) {
      found = time.parse(bytes, from, to) & wanted;
      traits = time.traits;
    }
    if (found == 0 && Spelling.BOOLEAN.isIn(wanted)) {
      truth = isAnyOf(declared ? DECLARED_TRUE : TRUE, bytes, from, to);
      boolean known = truth || isAnyOf(declared ? DECLARED_FALSE : FALSE, bytes, from, to);
      found = known ? Spelling.BOOLEAN.bit() : 0;
      traits = 0;
    }
    return found == 0 && rules.usualNullMarkers() && isAnyOf(NULL_MARKERS, bytes, from, to)
        ? NULL_MARKER
        : found;
  }

  private int readFormatted(byte[] bytes, int from, int to) {
    for (int i = 0; i < formats.size(); i++) {
      TimeFormat.Parsed value = formats.get(i).parse(new String(bytes, from, to - from, UTF_8));
      if (value != null) {
        traits = value.traits();
        return time.accept(value);
      }
    }
    return 0;
  }

  private int readNumber(byte[] bytes, int from, int to, int wanted) {
    int found = 0;
    if (Spelling.POINT_NUMBER.isIn(wanted) && pointNumber.parse(bytes, from, to, '.')) {
      found = Spelling.POINT_NUMBER.bit();
      traits = pointNumber.traits;
    }
    if (Spelling.COMMA_NUMBER.isIn(wanted) && commaNumber.parse(bytes, from, to, ',')) {
      found |= Spelling.COMMA_NUMBER.bit();
      traits = commaNumber.traits;
    }
    return found;
  }

  boolean hasFormats() {
    return !formats.isEmpty();
  }

  int traits() {
    return traits;
  }

  boolean truth() {
    return truth;
  }

  NumberText number(Spelling spelling) {
    return spelling == Spelling.COMMA_NUMBER ? commaNumber : pointNumber;
  }

  long micros(Spelling spelling) {
    return time.micros(spelling);
  }

  private static boolean isAnyOf(List<String> words, byte[] bytes, int from, int to) {
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.length() == to - from
          && Spaces.startsWithIgnoringCase(bytes, from, word, to - from)) {
        return true;
      }
    }
    return false;
  }
}
