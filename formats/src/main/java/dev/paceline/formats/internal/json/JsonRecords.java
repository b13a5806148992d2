package dev.paceline.formats.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.JsonText;
import dev.paceline.formats.internal.typed.TooLargeException;
import java.io.Closeable;
import java.io.IOException;
import java.util.regex.Pattern;

/** Walks the records of a file, and the members of each. */
final class JsonRecords implements Closeable {
  /** Takes a member, with the parser on the first token of its value, and leaves it on the last. */
  @FunctionalInterface
  interface Members {
    void take(String name, JsonParser value) throws IOException;
  }

  /** The column for records that are not objects. */
  private static final String WHOLE_RECORD = "json";

  private static final Pattern LINES_EXTENSION =
      Pattern.compile("(?is).*\\.(jsonl|ndjson)(\\.\\w+)?");

  private final JsonParser parser;

  /** In JSON Lines an array is one record; elsewhere it holds them. */
  private final boolean opensArrays;

  JsonRecords(DataFile file) throws IOException {
    parser = JsonText.JSON.createParser(file.open());
    opensArrays = !LINES_EXTENSION.matcher(file.name()).matches() || isOneArrayOfObjects(file);
  }

  private static boolean isOneArrayOfObjects(DataFile file) throws IOException {
    try (JsonParser start = JsonText.JSON.createParser(file.open())) {
      return start.nextToken() == JsonToken.START_ARRAY
          && start.nextToken() == JsonToken.START_OBJECT;
    } catch (JsonProcessingException e) {
      return false; // Reading the records says what is wrong.
    }
  }

  /** Passes on the members of the next record, and returns false if there is none. */
  boolean next(Members members) throws IOException {
    try {
      JsonToken token = parser.nextToken();
      while (token == JsonToken.END_ARRAY
          || (token == JsonToken.START_ARRAY
              && opensArrays
              && parser.getParsingContext().getNestingDepth() == 1)) {
        token = parser.nextToken();
      }
      if (token == JsonToken.START_OBJECT) {
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          members.take(name, parser);
        }
      } else if (token != null && token != JsonToken.VALUE_NULL) {
        members.take(WHOLE_RECORD, parser);
      }
      return token != null;
    } catch (StreamConstraintsException e) {
      throw new TooLargeException(
          place()
              + " passes a limit: 32 million characters in a value, 1,000 in a number, 50,000 in a name, or nesting 200 deep");
    } catch (JsonProcessingException e) {
      if (e.getOriginalMessage().startsWith("Invalid UTF-8")) {
        throw new UnsupportedOperationException(
            place() + " is not UTF-8, as JSON must be. Save the file in that encoding", e);
      }
      throw new IOException(place() + ": " + reason(e), e);
    }
  }

  /** Jackson's messages go on to name its own settings, which are no help to a user. */
  private static String reason(JsonProcessingException cause) {
    String message = cause.getOriginalMessage();
    return cause instanceof JsonEOFException || message.contains("end-of-input")
        ? "it ends in the middle of a record"
        : message.replaceFirst(
            "(?s)(: enable|: was expecting \\(JSON| \\(JSON String| \\(not recognized| \\(for |\\[Source).*",
            "");
  }

  private String place() {
    JsonLocation location = parser.currentLocation();
    return "line %d, character %d".formatted(location.getLineNr(), location.getColumnNr());
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
