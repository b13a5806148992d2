package dev.paceline.server.internal.notebook;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A paragraph's SQL with something else in place of each {@code ${name=default}}.
 *
 * <p>A field is always one value and never SQL. On its own it is a number if it looks like one, and
 * else text; within single quotes it is text. In a comment or a quoted name it is not a field.
 */
public final class FormFields {
  /** The default may be followed by choices, as in {@code ${day=Mon,Mon|Tue}}. */
  private static final Pattern FIELD =
      Pattern.compile("\\$\\{([\\p{L}_][\\p{L}\\p{N}_]*+)(?:=([^}\\n]*+))?}");

  private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,37})(\\.\\d{1,38})?");
  private static final int MAX_LONG_DIGITS = 18;

  /** A statement whose parameters are the values of its fields, and its offset in the whole. */
  public record Bound(String sql, List<@Nullable Object> parameters, int offset) {}

  /** A value, and where it stands in the new text. */
  private record Placed(Object value, int offset) {}

  private final String original;
  private final Map<String, String> values;
  private final Function<Object, String> standIn;
  private final StringBuilder sql = new StringBuilder();
  private final List<Placed> placed = new ArrayList<>();

  /** From the start of each unchanged stretch of the new text to its start in the original. */
  private final NavigableMap<Integer, Integer> origins = new TreeMap<>(Map.of(0, 0));

  private int copied;

  private FormFields(
      String original, Map<String, String> values, Function<Object, String> standIn) {
    this.original = original;
    this.values = new HashMap<>(values);
    this.standIn = standIn;
    for (Optional<Token> token = tokenFrom(original, 0); token.isPresent(); ) {
      rewrite(token.get());
      token = tokenFrom(original, endOf(token.get(), original));
    }
    sql.append(original, copied, original.length());
  }

  /** Puts a parameter in each field's place. A field without a value takes its default. */
  public static FormFields asParameters(String text, Map<String, String> values) {
    return new FormFields(text, values, value -> "?");
  }

  /** Puts literals in their places, for a reader that takes no parameters. */
  static String asLiterals(String text, Map<String, String> values) {
    return new FormFields(text, values, FormFields::literal).sql.toString();
  }

  public List<Bound> statements() {
    String text = sql.toString();
    List<Bound> statements = new ArrayList<>();
    int line = 1;
    int lineStart = 0;
    Iterator<Placed> fields = placed.iterator();
    Placed field = fields.hasNext() ? fields.next() : null;
    for (SqlText statement : SqlText.statementsOf(text)) {
      for (; line < statement.firstLine(); line++) {
        lineStart = text.indexOf('\n', lineStart) + 1;
      }
      int start = lineStart + statement.firstColumn() - 1;
      List<@Nullable Object> parameters = new ArrayList<>();
      while (field != null && field.offset() < start + statement.text().length()) {
        parameters.add(field.value());
        field = fields.hasNext() ? fields.next() : null;
      }
      statements.add(new Bound(statement.text(), parameters, start));
    }
    return statements;
  }

  /** Where in the text that the user wrote an offset of the statements' text came from. */
  public int originOf(int offset) {
    Map.Entry<Integer, Integer> stretch = requireNonNull(origins.floorEntry(offset));
    return Math.min(original.length(), stretch.getValue() + offset - stretch.getKey());
  }

  /** Empty at the end, and where the text is not SQL, which its statement will then report. */
  static Optional<Token> tokenFrom(String text, int offset) {
    try {
      return Optional.of(Lexer.tokenFrom(SqlText.of(text), offset))
          .filter(token -> token.kind() != Token.Kind.END);
    } catch (QueryException e) {
      return Optional.empty();
    }
  }

  /** Where a token ends, or the field that it opens, whose default need not be SQL. */
  static int endOf(Token token, String text) {
    return fieldAt(token, text).map(MatchResult::end).orElse(token.end());
  }

  private static Optional<MatchResult> fieldAt(Token token, String text) {
    if (!text.startsWith("${", token.start())) {
      return Optional.empty();
    }
    Matcher field = FIELD.matcher(text).region(token.start(), text.length());
    return field.lookingAt() ? Optional.of(field) : Optional.empty();
  }

  private void rewrite(Token token) {
    int start = token.start();
    fieldAt(token, original).ifPresent(field -> replace(start, field.end(), typed(valueOf(field))));
    if (original.charAt(start) == '\'' && FIELD.matcher(token.text()).find()) {
      String filled =
          FIELD.matcher(token.text()).replaceAll(field -> Matcher.quoteReplacement(valueOf(field)));
      replace(start, token.end(), filled);
    }
  }

  /** The space keeps a digit that follows from numbering the parameter. */
  private void replace(int start, int end, Object value) {
    sql.append(original, copied, start);
    placed.add(new Placed(value, sql.length()));
    sql.append(standIn.apply(value)).append(' ');
    copied = end;
    origins.put(sql.length(), end);
  }

  /** A name stands for one value, so its first default also holds where it comes again. */
  private String valueOf(MatchResult field) {
    String declared = requireNonNullElse(field.group(2), "");
    int comma = declared.indexOf(',');
    boolean hasChoices = comma >= 0 && declared.indexOf('|', comma) > 0;
    return values.computeIfAbsent(
        field.group(1), name -> hasChoices ? declared.substring(0, comma) : declared);
  }

  private static Object typed(String value) {
    if (!NUMBER.matcher(value).matches()) {
      return value;
    }
    BigDecimal number = new BigDecimal(value);
    return number.scale() == 0 && number.precision() <= MAX_LONG_DIGITS
        ? (Object) number.longValueExact()
        : number;
  }

  private static String literal(Object value) {
    if (value instanceof String text) {
      return Names.literal(text);
    }
    String digits =
        value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
    return digits.startsWith("-") ? "(" + digits + ")" : digits;
  }
}
