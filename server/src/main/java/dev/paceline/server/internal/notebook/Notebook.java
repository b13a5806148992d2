package dev.paceline.server.internal.notebook;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A notebook without its results. Making one checks it, as it may come from a client. */
public record Notebook(String title, List<Paragraph> paragraphs) {
  private static final int MAX_TITLE_LENGTH = 200;
  private static final int MAX_PARAGRAPHS = 1000;

  /** What a paragraph's id, and a notebook's, is made of. It is safe in a path and in a URL. */
  public static final String ID = "[A-Za-z0-9][A-Za-z0-9_-]{0,79}";

  /** The language of a paragraph. */
  public enum Kind {
    SQL,
    MD;

    /** Its name after the percent sign. */
    @JsonValue
    public String marker() {
      return name().toLowerCase(Locale.ROOT);
    }

    static Kind of(String marker) {
      return valueOf(marker.toUpperCase(Locale.ROOT));
    }
  }

  /**
   * A paragraph.
   *
   * @param options how the page shows it, and under "fields" the values of its form fields
   */
  public record Paragraph(String id, Kind kind, String text, Map<String, Object> options) {
    public Paragraph {
      if (!id.matches(ID)) {
        throw invalid("A paragraph's id must be up to 80 letters, digits, dashes and underscores.");
      }
    }

    Map<String, String> fieldValues() {
      Map<String, String> values = new HashMap<>();
      if (options.get("fields") instanceof Map<?, ?> fields) {
        fields.forEach((name, value) -> values.put(String.valueOf(name), String.valueOf(value)));
      }
      return values;
    }
  }

  public Notebook {
    if (title.isBlank() || title.length() > MAX_TITLE_LENGTH) {
      throw invalid("A notebook's title must have from 1 to " + MAX_TITLE_LENGTH + " characters.");
    }
    if (paragraphs.size() > MAX_PARAGRAPHS) {
      throw invalid("A notebook may have at most " + MAX_PARAGRAPHS + " paragraphs. Split it.");
    }
    if (paragraphs.stream().map(Paragraph::id).distinct().count() < paragraphs.size()) {
      throw invalid("Two paragraphs have the same id.");
    }
  }

  private static QueryException invalid(String message) {
    return new QueryException(ErrorCode.INVALID_ARGUMENT, message);
  }
}
