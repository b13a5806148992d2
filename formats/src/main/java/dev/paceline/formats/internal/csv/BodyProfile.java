package dev.paceline.formats.internal.csv;

import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.ValueReader;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What kind of value each column of some rows mostly holds, to tell a header from those rows. */
final class BodyProfile {
  private static final int MAX_ROWS = 30;
  private static final int TEXT = 0;

  /** A kind beside the families of {@link Spelling}: text that no one would name a column. */
  private static final int ADDRESS = Spelling.TEXT.bit();

  private static final Pattern ADDRESS_TEXT =
      Pattern.compile("[^@\\s]+@[^@\\s.]+\\.\\S+|\\w+://\\S+");
  private static final Pattern YEAR = Pattern.compile("(?:1[89]|2[01])\\d\\d");

  private final ValueReader values;
  private final List<SampleRow> body;
  private final int[] kinds;

  BodyProfile(List<SampleRow> rows, ValueReader values) {
    this.values = values;
    body = rows.subList(0, Math.min(rows.size(), MAX_ROWS));
    kinds = new int[body.stream().mapToInt(SampleRow::span).max().orElse(0)];
    Arrays.setAll(kinds, this::majorityKind);
  }

  private int majorityKind(int field) {
    int[] votes = new int[Integer.SIZE + 1];
    int voters = 0;
    for (SampleRow row : body) {
      int kind = kindOf(row.field(field));
      if (kind >= 0) {
        votes[Integer.numberOfTrailingZeros(kind)]++;
        voters++;
      }
    }
    for (int bit = 0; bit < Integer.SIZE; bit++) {
      if (votes[bit] > 0 && 2 * votes[bit] >= voters) {
        return 1 << bit;
      }
    }
    return TEXT;
  }

  /** One bit, {@link #TEXT}, or a negative number for a blank or a null marker. */
  private int kindOf(String field) {
    int found = values.read(field);
    if (found != 0) {
      return found < 0 ? found : Integer.lowestOneBit(Spelling.firstOf(found).family());
    }
    String text = field.strip();
    if (!text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9')) {
      return Spelling.POINT_NUMBER.bit();
    }
    boolean mayBeAddress = text.indexOf('@') > 0 || text.contains("://");
    return mayBeAddress && ADDRESS_TEXT.matcher(text).matches() ? ADDRESS : TEXT;
  }

  /** How many of a row's fields are unlike the values below them, in columns that are not text. */
  private int labels(SampleRow row) {
    return (int)
        IntStream.range(0, kinds.length)
            .filter(field -> kinds[field] != TEXT)
            .filter(
                field -> kindOf(row.field(field)) >= 0 && kindOf(row.field(field)) != kinds[field])
            .count();
  }

  /** How many are like them. */
  private int matches(SampleRow row) {
    return (int)
        IntStream.range(0, kinds.length)
            .filter(field -> kinds[field] != TEXT && kindOf(row.field(field)) == kinds[field])
            .count();
  }

  /** Whether the row stands out from the body in every column that could show it. */
  boolean isSurelyHeader(SampleRow row) {
    return (labels(row) > 0 && matches(row) == 0) || hasNumberedLabels(row);
  }

  boolean isPartlyData(SampleRow row) {
    return (matches(row) > 0 && !hasNumberedLabels(row))
        || (labels(row) == 0 && new TextProfile(body).resembles(row));
  }

  /** Whether the row could be a header. When nothing tells, it could. */
  boolean mayBeHeader(SampleRow row) {
    int labels = labels(row);
    int matches = matches(row);
    if (matches > 0) {
      return (labels > 0 && (2 * labels >= matches || !hasValueLike(row)))
          || hasNumberedLabels(row);
    }
    if (labels > 0) {
      return true;
    }
    boolean onlyText = row.fields().stream().allMatch(field -> kindOf(field) <= TEXT);
    return body.isEmpty()
        ? onlyText || hasNumberedLabels(row)
        : !new TextProfile(body).isSurelyData(row);
  }

  /** Whether a field that matches its column is more than the whole number that a label can be. */
  private boolean hasValueLike(SampleRow row) {
    return IntStream.range(0, kinds.length)
        .filter(field -> kinds[field] != TEXT && kindOf(row.field(field)) == kinds[field])
        .anyMatch(field -> !row.field(field).strip().matches("\\d{1,4}"));
  }

  /** Whether the row's numbers are years in order above other values, or count the columns. */
  private boolean hasNumberedLabels(SampleRow row) {
    List<Integer> numbered =
        IntStream.range(0, row.span())
            .filter(field -> kindOf(row.field(field)) > 0)
            .boxed()
            .toList();
    List<String> labels = numbered.stream().map(field -> row.field(field).strip()).toList();
    if (labels.isEmpty() || !labels.stream().allMatch(label -> label.matches("\\d{1,4}"))) {
      return false;
    }
    boolean years = labels.stream().allMatch(label -> YEAR.matcher(label).matches());
    List<Integer> numbers = labels.stream().map(Integer::valueOf).toList();
    if (years) {
      long yearsBelow =
          body.stream()
              .flatMap(below -> numbered.stream().map(field -> below.field(field).strip()))
              .filter(field -> YEAR.matcher(field).matches())
              .count();
      boolean alone = body.isEmpty() && numbers.size() < 2;
      return !alone
          && Set.copyOf(numbers).size() == numbers.size()
          && 2 * yearsBelow < Math.max(1, (long) body.size() * numbered.size());
    }
    // As pandas names the columns of a bare array.
    boolean counts =
        numbers.size() >= 2 && numbers.equals(IntStream.range(0, numbers.size()).boxed().toList());
    return counts
        && !body.isEmpty()
        && body.stream()
            .allMatch(
                below ->
                    numbered.stream()
                        .anyMatch(field -> !below.field(field).strip().matches("-?\\d*")));
  }
}
