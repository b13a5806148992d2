package dev.paceline.sql.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON files, and the functions that reach into JSON text. */
class JsonTest {
  @RegisterExtension final Engines db = new Engines();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void exchangesEveryTypeWithDuckDb(boolean array) throws SQLException {
    db.duck("CREATE TABLE every AS " + Engines.EVERY_TYPE);
    db.duck("COPY every TO '@t.json' (ARRAY %s)".formatted(array));
    String exact =
        "SELECT * EXCLUDE (price, amount, wide, single), CAST(price AS DOUBLE), CAST(single AS DOUBLE) FROM ";
    assertThat(db.ours(exact + "t")).isEqualTo(db.duck(exact + "every"));
    db.ours("COPY t TO 'back.json' (ARRAY %s)".formatted(array));
    assertThat(db.duck(exact + "'@back.json'")).isEqualTo(db.duck(exact + "'@t.json'"));
  }

  @Test
  void takesTypesFromEveryRecordAndCachesThem() throws IOException {
    db.write(
        "t.jsonl",
        "{\"n\": 1, \"m\": 2, \"d\": \"2024-01-02\", \"zip\": \"007\"}\n".repeat(70_000)
            + "\n{\"n\": 2.50, \"m\": \"n/a\", \"d\": \"2024-01-02T03:00:00+01:00\", \"late\": {\"a\": [1.10, null]}}\n");
    for (int process = 0; process < 2; process++) {
      assertThat(db.paceline().sql("FROM t").columnTypes())
          .containsExactly("DECIMAL(18,2)", "VARCHAR", "TIMESTAMP", "VARCHAR", "VARCHAR");
      assertThat(db.ours("SELECT sum(n), max(m), max(d), min(zip), max(late) FROM t"))
          .containsExactly("70002.50|n/a|2024-01-02 02:00:00|007|{\"a\":[1.10,null]}");
      assertThat(db.paceline().sql("FROM t").warnings())
          .singleElement()
          .asString()
          .contains("\"m\"", "text from line 70002");
      db.restart();
    }
    db.write("t.jsonl", "{\"n\": true}");
    assertThat(db.ours("FROM t")).containsExactly("true");
  }

  @Test
  void namesTheFileAndLineOfAFault() throws IOException {
    db.write("cut.json", "[{\"a\": 1},\n{\"a\": 2}");
    db.write("bad.jsonl", "{\"a\": 1}\n{\"a\": oops}\n");
    db.write("deep.json", "{\"a\":" + "[".repeat(300));
    db.write("text.json", "a,b\n1,2\n");
    assertThatThrownBy(() -> db.ours("FROM cut"))
        .hasMessageContainingAll("cut.json", "line 2", "ends in the middle");
    assertThatThrownBy(() -> db.ours("FROM bad"))
        .hasMessageContainingAll("bad.jsonl", "line 2", "oops");
    assertThatThrownBy(() -> db.ours("FROM deep")).hasMessageContainingAll("deep.json", "200 deep");
    assertThatThrownBy(() -> db.ours("FROM 'text.json'")).hasMessageContaining("It looks like CSV");
    assertThat(db.ours("FROM read_csv('text.json')")).containsExactly("1|2");
  }

  @Test
  void theFunctionsAgreeWithDuckDb() throws SQLException {
    List<String> calls =
        new ArrayList<>(
            List.of(
                "json_valid(j)",
                "j -> 'a' -> 1",
                "(j -> 'a') ->> 2",
                "j ->> 0",
                "upper(j ->> 's')",
                "json_array_length(j)",
                "json_type(j)"));
    for (String path :
        List.of(
            "$",
            "$.a",
            "$.a[1]",
            "$.a[-1]",
            "$.a[#-2].b",
            "$.a[9]",
            "$.\"x y\"",
            "/a/2",
            "s",
            "$.n",
            "$.absent",
            "$[0]")) {
      Stream.of(
              "json_extract",
              "json_extract_string",
              "json_type",
              "json_exists",
              "json_array_length")
          .forEach(name -> calls.add("%s(j, '%s')".formatted(name, path)));
    }
    String sql =
        "SELECT "
            + calls.stream()
                .map("CAST((%s) AS VARCHAR)"::formatted)
                .collect(Collectors.joining(", "))
            + " FROM (VALUES ('{\"a\": [1, {\"b\": -2}, \"é\\n\"], \"x y\": 1.5, \"s\": \"t\", \"n\": null}'), ('[true, []]'), ('7'), (NULL)) t(j)";
    assertThat(db.ours(sql)).isEqualTo(db.duck(sql));
    assertThat(
            db.ours(
                "SELECT json_extract('[{\"a\":1},{},{\"a\":\"x\"}]', '$[*].a'), json_keys('{\"a\":{\"c\":1},\"b\":2}'), json_valid('{\"a\"'), json_valid('1 2')"))
        .containsExactly("[1,\"x\"]|[\"a\",\"b\"]|false|false");
    assertThatThrownBy(() -> db.ours("SELECT json_extract('{oops', '$.a')"))
        .hasMessageContaining("'{oops' is not valid JSON");
    assertThatThrownBy(() -> db.ours("SELECT json_extract('{}', '$.a[')"))
        .hasMessageContaining("from character 4");
  }
}
