package dev.paceline.sql.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.sql.internal.catalog.Access;
import dev.paceline.sql.internal.catalog.TableInfo;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionTest {
  @TempDir Path folder;
  private Engine engine;
  private Session session;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "id,day,name\n1,2020-01-01,a\n2,2020-01-02,b\n");
    engine = Engine.open(folder, Map.of("threads", "2"));
    session = engine.newSession();
  }

  @AfterEach
  void close() {
    engine.close();
  }

  @Test
  void splitsAScriptAndKeepsItsLineNumbers() {
    String script =
        "SELECT ';'; -- no; statement\n;\n  /* ; */ SELECT nothing;\nSELECT 'open; SELECT 2";

    assertThat(SqlText.statementsOf(script).stream().map(SqlText::text))
        .containsExactly("SELECT ';'", "SELECT nothing", "SELECT 'open; SELECT 2");
    assertThatThrownBy(
            () ->
                session.execute(SqlText.statementsOf(script).get(1), List.of(), new QueryControl()))
        .hasMessageContaining("At line 3, column 18:");
  }

  @Test
  void preparingTellsTheTypesOfParameters() {
    Rows.of(session, "CREATE TEMP TABLE prices (price DECIMAL(5,2), note VARCHAR)");

    Signature query =
        prepare("SELECT name, ? FROM t WHERE day > ? AND id IN (?, 2) AND name LIKE ? LIMIT ?");

    assertThat(query.result().orElseThrow().names()).containsExactly("name", "?");
    assertThat(query.parameters())
        .containsExactly(
            DataType.NULL, DataType.DATE, DataType.BIGINT, DataType.VARCHAR, DataType.BIGINT);
    assertThat(prepare("INSERT INTO prices VALUES (?, ?)"))
        .isEqualTo(
            new Signature(Optional.empty(), List.of(DataType.decimal(5, 2), DataType.VARCHAR)));
    assertThat(Session.countParameters("SELECT $2, '?', $1 -- ?")).isEqualTo(2);
  }

  @Test
  void parametersKeepTheirOwnValues() {
    String sql = "SELECT name FROM t WHERE id > ? AND day <= ? LIMIT ?";

    assertThat(Rows.of(session, sql, new BigDecimal("1.5"), "2020-01-02", 5).lines())
        .containsExactly("b");
    assertThat(Rows.of(session, sql, 0, LocalDateTime.of(2020, 1, 1, 12, 0), 5L).lines())
        .containsExactly("a");
    assertThat(Rows.of(session, sql, null, LocalDate.MAX.withYear(2030), 5).lines()).isEmpty();
    assertThat(Rows.of(session, "SELECT $1 || $1", "'; --").single()).isEqualTo("'; --'; --");
    assertThatThrownBy(() -> Rows.of(session, "SELECT ?", new Object()))
        .hasMessageContaining("Parameter 1 is a java.lang.Object");
  }

  @Test
  void aRepeatedQuerySeesEveryChange() throws IOException {
    String sql = "SELECT max(name) FROM t";
    Path file = folder.resolve("t.csv");
    assertThat(Rows.of(session, sql).single()).isEqualTo("b");

    FileTime time = Files.getLastModifiedTime(file);
    Files.writeString(file, Files.readString(file).replace(",b", ",c"));
    Files.setLastModifiedTime(file, time);
    assertThat(Rows.of(session, sql).single()).isEqualTo("c");

    Rows.of(session, "CREATE TEMP TABLE t AS SELECT 'temporary' AS name");
    assertThat(Rows.of(session, sql).single()).isEqualTo("temporary");
    assertThat(Rows.of(engine.newSession(), sql).single()).isEqualTo("c");

    Rows.of(session, "DROP TABLE t");
    Files.delete(file);
    assertThatThrownBy(() -> Rows.of(session, sql))
        .hasMessageContainingAll("There is no table \"t\"", "column 23");
  }

  @Test
  void settingsBelongToASessionOrToTheEngine() {
    Session other = engine.newSession();

    session.set("integer_division", "true");
    session.set("threads", "3");

    assertThat(Rows.of(session, "SELECT 7 / 2").single()).isEqualTo(3);
    assertThat(Rows.of(other, "SELECT 7 / 2").single()).isEqualTo(3.5);
    assertThat(other.get("threads")).isEqualTo("3");
    Rows.of(other, "RESET threads");
    assertThat(engine.context().defaultParallelism()).isEqualTo(2);
  }

  @Test
  void listsABrokenFileWithoutReadingIt() throws IOException {
    Files.writeString(folder.resolve("broken.csv"), "a,b\n1,\"never closed");

    assertThat(session.tables()).extracting(TableInfo::name).containsExactly("broken", "t");
    assertThat(session.columns("t", new QueryControl()).names())
        .containsExactly("id", "day", "name");
  }

  @Test
  void aStatementCancelledBeforeItStartsDoesNothing() {
    QueryControl control = new QueryControl();
    QueryException timeout = new QueryException(ErrorCode.TIMED_OUT, "Too slow.");
    control.cancel(timeout);

    assertThatThrownBy(() -> session.execute("CREATE TABLE made (i INTEGER)", List.of(), control))
        .isSameAs(timeout);
    assertThat(session.tables()).hasSize(1);
  }

  @Test
  void aMissingClassIsAnErrorOfTheQuery() {
    Supplier<Object> step =
        () -> {
          throw new NoClassDefFoundError("com/example/Gone");
        };

    assertThatThrownBy(() -> new QueryControl().run(step))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("com/example/Gone");
  }

  @Test
  void aCancelStopsTheParser() {
    QueryControl control = new QueryControl();
    SqlText sql = SqlText.of("SELECT 1");
    List<Token> tokens = Lexer.tokens(sql);
    Supplier<Object> cancelAndParse =
        () -> {
          control.cancel();
          return QueryParser.parse(sql, tokens);
        };

    assertThatThrownBy(() -> control.run(cancelAndParse)).hasMessage("The query was cancelled.");
  }

  @Test
  void killStopsAQueryThatOnlyItsUserSees() {
    Session ann = engine.newSession(Access.remote("ann", false));
    Session bob = engine.newSession(Access.remote("bob", false));

    try (Result open = ann.execute("SELECT * FROM t", List.of(), new QueryControl())) {
      Object id = Rows.of(ann, "SHOW QUERIES").single();
      assertThat(Rows.of(bob, "SHOW QUERIES").values()).isEmpty();
      assertThatThrownBy(() -> Rows.of(bob, "KILL QUERY " + id))
          .hasMessageContaining("no running query");

      Rows.of(ann, "KILL QUERY " + id);

      assertThatThrownBy(open::hasNext).hasMessageContaining("KILL QUERY");
    }
    assertThat(Rows.of(session, "SHOW QUERIES").values()).isEmpty();
  }

  @Test
  void aResultThatWasClosedEarlyDoesNotLookComplete() {
    Result result = session.execute("SELECT * FROM t", List.of(), new QueryControl());

    result.close();

    assertThatThrownBy(result::hasNext).hasMessageContaining("closed before its end");
  }

  @Test
  void temporaryTablesCountAgainstTheMemoryLimitUntilTheirSessionCloses() {
    long before = Primitives.memoryBudget(engine.context()).used();
    Rows.of(session, "CREATE TEMP TABLE small AS SELECT repeat('x', 100000) AS s");
    assertThat(Primitives.memoryBudget(engine.context()).used()).isGreaterThan(before + 100_000);
    session.set("memory_limit", "1MB");
    session.set("spill_limit", "0");

    assertThatThrownBy(() -> Rows.of(session, "INSERT INTO small SELECT repeat('y', 2000000)"))
        .hasMessageContainingAll("the table \"small\" cannot spill", "spill_limit");
    session.close();

    assertThat(Primitives.memoryBudget(engine.context()).used()).isEqualTo(before);
  }

  private Signature prepare(String sql) {
    return session.prepare(sql, new QueryControl());
  }
}
