package dev.paceline.server.internal.console;

import com.google.common.base.Splitter;
import dev.paceline.error.QueryException;
import dev.paceline.server.internal.notebook.FormFields;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A paragraph's error.
 *
 * @param offset its place in the paragraph's text, if it has one
 */
record PlacedError(String message, @Nullable Integer offset) {
  /** The end of a message that names a place: see {@code SqlText.error}. */
  private static final Pattern PLACE =
      Pattern.compile("\\nAt line (\\d+), column (\\d+):\\n[^\\n]*\\n *\\^\\z");

  /** The statement is null if none had started. */
  static PlacedError of(
      QueryException error, FormFields.@Nullable Bound statement, FormFields paragraph) {
    String message = error.getMessage();
    Matcher place = PLACE.matcher(message);
    if (statement == null || !place.find()) {
      return new PlacedError(message, null);
    }
    List<String> lines = Splitter.on('\n').splitToList(statement.sql());
    int row = Integer.parseInt(place.group(1)) - 1;
    int column = Integer.parseInt(place.group(2)) - 1;
    if (row >= lines.size() || column > lines.get(row).codePoints().count()) {
      return new PlacedError(message, null);
    }
    int lineStart = lines.subList(0, row).stream().mapToInt(line -> line.length() + 1).sum();
    int offset = statement.offset() + lineStart + lines.get(row).offsetByCodePoints(0, column);
    return new PlacedError(message.substring(0, place.start()), paragraph.originOf(offset));
  }
}
