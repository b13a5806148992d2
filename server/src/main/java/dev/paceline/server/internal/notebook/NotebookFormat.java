package dev.paceline.server.internal.notebook;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A notebook as text that reads, and diffs, like a script.
 *
 * <pre>
 * %notebook {"version":1,"title":"Trips"}
 *
 * %sql {"id":"a1","view":"bar"}
 * SELECT ...
 * </pre>
 *
 * A line of a paragraph that would pass for a marker gets a backslash before it.
 */
final class NotebookFormat {
  private static final int VERSION = 1;
  private static final String HEADER = "%notebook";
  private static final Pattern MARKER = Pattern.compile("%(sql|md)(?:[ \\t](.*))?", Pattern.DOTALL);
  private static final Pattern MARKER_LIKE = Pattern.compile("\\\\*+%(sql|md)");
  private static final Pattern LINE_END = Pattern.compile("\\r?\\n");
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /** A notebook, with the number of each paragraph's marker line. */
  record Parsed(Notebook notebook, List<Integer> markerLines) {}

  private NotebookFormat() {}

  static boolean isNotebook(String text) {
    return text.startsWith(HEADER);
  }

  static String write(Notebook notebook) {
    StringBuilder text = new StringBuilder(HEADER).append(' ');
    text.append(JSON.createObjectNode().put("version", VERSION).put("title", notebook.title()))
        .append('\n');
    for (Notebook.Paragraph paragraph : notebook.paragraphs()) {
      ObjectNode options = JSON.createObjectNode().put("id", paragraph.id());
      paragraph
          .options()
          .forEach((name, value) -> options.putIfAbsent(name, JSON.valueToTree(value)));
      text.append("\n%").append(paragraph.kind().marker()).append(' ').append(options).append('\n');
      for (String line : LINE_END.split(paragraph.text(), -1)) {
        text.append(MARKER_LIKE.matcher(line).lookingAt() ? "\\" : "").append(line).append('\n');
      }
    }
    return text.toString();
  }

  /** The title in a file's first line. {@code source} names the file in errors. */
  static String title(String header, String source) {
    if (!isNotebook(header)) {
      throw malformed(source, 1, "a notebook starts with " + HEADER);
    }
    Map<String, Object> fields = object(header.substring(HEADER.length()), source, 1);
    if (!(fields.get("version") instanceof Integer version)
        || !(fields.get("title") instanceof String title)) {
      throw malformed(source, 1, "the version or the title is missing");
    }
    if (version != VERSION) {
      throw malformed(
          source, 1, "this Paceline reads version " + VERSION + " of the format, not " + version);
    }
    return title;
  }

  static Parsed parse(String text, String source) {
    List<String> lines = List.of(LINE_END.split(text, -1));
    String title = title(lines.get(0), source);
    List<Integer> markerLines = new ArrayList<>();
    for (int at = 1; at < lines.size(); at++) {
      if (MARKER.matcher(lines.get(at)).matches()) {
        markerLines.add(at + 1);
      } else if (markerLines.isEmpty() && !lines.get(at).isBlank()) {
        throw malformed(source, at + 1, "text must follow a line of %sql or %md");
      }
    }
    List<Notebook.Paragraph> paragraphs = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (int i = 0; i < markerLines.size(); i++) {
      int end = i + 1 < markerLines.size() ? markerLines.get(i + 1) - 1 : lines.size();
      paragraphs.add(
          paragraph(lines.subList(markerLines.get(i) - 1, end), ids, source, markerLines.get(i)));
    }
    return new Parsed(new Notebook(title, paragraphs), markerLines);
  }

  private static Notebook.Paragraph paragraph(
      List<String> lines, Set<String> ids, String source, int number) {
    MatchResult marker = MARKER.matcher(lines.get(0)).results().findFirst().orElseThrow();
    String json = requireNonNullElse(marker.group(2), "");
    Map<String, Object> options =
        json.isBlank() ? new LinkedHashMap<>() : object(json, source, number);
    // A paragraph that was typed or copied in an editor has no id of its own.
    String id =
        options.remove("id") instanceof String given && given.matches(Notebook.ID)
            ? given
            : "line-" + number;
    while (!ids.add(id)) {
      id = "line-" + number++;
    }
    int end =
        lines.size() > 1 && lines.get(lines.size() - 1).isEmpty() ? lines.size() - 1 : lines.size();
    String text =
        lines.subList(1, end).stream()
            .map(
                line ->
                    line.startsWith("\\") && MARKER_LIKE.matcher(line).lookingAt()
                        ? line.substring(1)
                        : line)
            .collect(joining("\n"));
    return new Notebook.Paragraph(id, Notebook.Kind.of(marker.group(1)), text, options);
  }

  private static Map<String, Object> object(String json, String source, int line) {
    try {
      if (JSON.readTree(json) instanceof ObjectNode object) {
        return JSON.convertValue(object, new TypeReference<LinkedHashMap<String, Object>>() {});
      }
    } catch (JsonProcessingException e) {
      // Told below, without the parser's jargon.
    }
    throw malformed(source, line, "only a JSON object may follow the marker on its line");
  }

  private static QueryException malformed(String source, int line, String problem) {
    return new QueryException(
        ErrorCode.MALFORMED_FILE, "%s line %d: %s.".formatted(source, line, problem));
  }
}
