package dev.paceline.server.internal.notebook;

import dev.paceline.sql.internal.syntax.Token;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns text with {@code %sql} and {@code %md} markers into a script of plain SQL. */
public final class MarkedScript {
  private static final Pattern MARKER =
      Pattern.compile("^[ \\t]*+%(sql|md)(?=\\s|\\z)", Pattern.MULTILINE);

  private MarkedScript() {}

  /**
   * Returns the SQL on the lines where it was, with each paragraph ended, and with the values of
   * form fields filled in. Text without markers comes back as it is.
   *
   * @param source names the text in errors
   */
  public static String toSql(String text, String source) {
    if (NotebookFormat.isNotebook(text)) {
      return ofNotebook(NotebookFormat.parse(text, source));
    }
    Optional<MatchResult> marker = markerInSql(text, 0);
    if (marker.isEmpty()) {
      return text;
    }
    StringBuilder sql =
        new StringBuilder(FormFields.asLiterals(text.substring(0, marker.get().start()), Map.of()));
    while (marker.isPresent()) {
      MatchResult opening = marker.get();
      boolean isSql = Notebook.Kind.of(opening.group(1)) == Notebook.Kind.SQL;
      marker = isSql ? markerInSql(text, opening.end()) : markerFrom(text, opening.end());
      String body =
          text.substring(opening.end(), marker.map(MatchResult::start).orElse(text.length()));
      sql.append(';').append(" ".repeat(opening.group().length() - 1));
      sql.append(isSql ? FormFields.asLiterals(body, Map.of()) : body.replaceAll("[^\\n]", ""));
    }
    return sql.toString();
  }

  private static String ofNotebook(NotebookFormat.Parsed parsed) {
    StringBuilder sql = new StringBuilder();
    long line = 1;
    for (int i = 0; i < parsed.markerLines().size(); i++) {
      Notebook.Paragraph paragraph = parsed.notebook().paragraphs().get(i);
      if (paragraph.kind() == Notebook.Kind.SQL) {
        String body = FormFields.asLiterals(paragraph.text(), paragraph.fieldValues());
        String part =
            "\n".repeat((int) Math.max(1, parsed.markerLines().get(i) - line)) + ";\n" + body;
        sql.append(part);
        line += part.chars().filter(character -> character == '\n').count();
      }
    }
    return sql.toString();
  }

  private static Optional<MatchResult> markerFrom(String text, int offset) {
    Matcher marker = MARKER.matcher(text);
    return marker.find(offset) ? Optional.of(marker.toMatchResult()) : Optional.empty();
  }

  /** A line within a quote or a comment is no marker, whatever it starts with. */
  private static Optional<MatchResult> markerInSql(String text, int offset) {
    Optional<MatchResult> candidate = markerFrom(text, offset);
    Optional<Token> token = candidate.flatMap(unused -> FormFields.tokenFrom(text, offset));
    while (candidate.isPresent() && token.isPresent()) {
      int percentSign = candidate.get().start(1) - 1;
      if (token.get().start() == percentSign) {
        return candidate;
      }
      if (token.get().end() > percentSign) {
        candidate = markerFrom(text, candidate.get().end());
      } else {
        token = FormFields.tokenFrom(text, FormFields.endOf(token.get(), text));
      }
    }
    return Optional.empty();
  }
}
