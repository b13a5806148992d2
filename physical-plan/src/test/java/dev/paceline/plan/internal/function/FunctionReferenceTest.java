package dev.paceline.plan.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the tables of {@code docs/functions.md} equal to the registry. */
class FunctionReferenceTest {
  private static final Path PAGE = Path.of("../docs/functions.md");
  private static final String MARK =
      "<!-- The rest is generated: mvn -pl physical-plan -am test -Dtest=FunctionReferenceTest"
          + " -Dupdate -->\n";
  private static final List<String> CATEGORIES =
      List.of(
          "Operators",
          "Conditional",
          "Numbers",
          "Text",
          "Regular expressions",
          "Dates and times",
          "Lists",
          "JSON",
          "Aggregates",
          "Windows");

  @Test
  void thePageListsEveryFunction() throws IOException {
    String page = Files.readString(PAGE);
    String current = page.substring(0, page.indexOf(MARK)) + MARK + tables();
    if (Boolean.getBoolean("update")) {
      Files.writeString(PAGE, current);
    }
    assertThat(Files.readString(PAGE)).as(MARK).isEqualTo(current);
  }

  /** The library stops reading at the first class that has a name, so no later one may have it. */
  @Test
  void aNameHasAllItsFormsInOneClass() {
    List<FunctionDescription> all = FunctionRegistry.builtIn().list();
    assertThat(all).map(FunctionDescription::category).isSubsetOf(CATEGORIES);
    Library library = new Library();
    for (String name :
        all.stream().flatMap(function -> function.names().stream()).distinct().toList()) {
      assertThat(library.find(name))
          .as(name)
          .hasSize((int) all.stream().filter(function -> function.names().contains(name)).count())
          .allSatisfy(
              overload ->
                  assertThat(overload.signature().slots())
                      .hasSameSizeAs(overload.description().parameters()));
    }
  }

  private static String tables() {
    StringBuilder text = new StringBuilder();
    for (String category : CATEGORIES) {
      text.append("\n## " + category + "\n\n| Function | Result | Meaning |\n|---|---|---|\n");
      FunctionRegistry.builtIn().list().stream()
          .filter(function -> function.category().equals(category))
          .sorted(Comparator.comparing(FunctionDescription::signature))
          .forEach(function -> text.append(row(function)));
    }
    return text.toString();
  }

  private static String row(FunctionDescription function) {
    List<String> aliases = function.names().subList(1, function.names().size());
    String also = aliases.isEmpty() ? "" : " Also `" + String.join("`, `", aliases) + "`.";
    return Stream.of(
            "`" + function.signature() + "`", function.result(), function.description() + also)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
