package dev.paceline.benchmarks.jdbc;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** One user of a busy server. It picks actions at random and throws at the first wrong outcome. */
final class LoadClient {
  private static final String NUMBERS = "SELECT n FROM range(%d) AS t(n)";
  private static final long ENDLESS = 1L << 33;

  private final ServerProcess server;
  private final Map<String, List<String>> answers;
  private final ExecutorService threads;
  private final int number;
  private final Random random;

  /** What a client does. Stock clients cannot cancel, so they keep to the first two. */
  enum Action {
    QUERY,
    STREAM,
    CLOSE_EARLY,
    CANCEL,
    DROP_SOCKETS,
    RECONNECT
  }

  LoadClient(
      ServerProcess server,
      Map<String, List<String>> answers,
      ExecutorService threads,
      int number) {
    this.server = server;
    this.answers = answers;
    this.threads = threads;
    this.number = number;
    this.random = new Random(number);
  }

  /** Acts until the deadline, pausing in between for up to twice the mean think time. */
  List<Action> run(long deadlineNanos, int thinkMillis) throws Exception {
    boolean stock = number % 8 == 0;
    String url = stock ? server.stockUrl(number % 16 == 0 ? "json" : "protobuf") : server.url();
    List<Action> done = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url, "user" + number % 8, "");
        Statement statement = connection.createStatement()) {
      while (System.nanoTime() - deadlineNanos < 0) {
        Thread.sleep(random.nextInt(2 * thinkMillis + 1));
        int choices = stock ? 2 : Action.values().length;
        Action action =
            random.nextInt(3) > 0 ? Action.QUERY : Action.values()[random.nextInt(choices)];
        act(action, statement);
        done.add(action);
      }
    }
    return done;
  }

  static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    int width = result.getMetaData().getColumnCount();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int column = 1; column <= width; column++) {
        row.add(result.getString(column));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  private void act(Action action, Statement statement) throws Exception {
    switch (action) {
      case QUERY -> query(statement);
      case STREAM -> {
        int count = random.nextInt(30_000);
        ResultSet result = readNumbers(statement, count, count);
        expect(!result.next(), "A result has too many rows");
      }
      case CLOSE_EARLY -> readNumbers(statement, ENDLESS, random.nextInt(5000)).close();
      case CANCEL -> cancel(statement);
      case DROP_SOCKETS -> {
        Connection doomed;
        try (Relay relay = new Relay(server.port(), threads)) {
          doomed = DriverManager.getConnection(ServerProcess.url(relay.port()));
          readNumbers(doomed.createStatement(), ENDLESS, random.nextInt(5000));
        }
        doomed.close();
      }
      case RECONNECT -> {
        try (Connection fresh = DriverManager.getConnection(server.url());
            Statement own = fresh.createStatement()) {
          own.execute("CREATE TEMPORARY TABLE scratch AS SELECT * FROM orders LIMIT 1000");
          query(own);
        }
      }
    }
  }

  private void query(Statement statement) throws SQLException {
    String sql = List.copyOf(answers.keySet()).get(random.nextInt(answers.size()));
    expect(rows(statement.executeQuery(sql)).equals(answers.get(sql)), "Wrong rows for " + sql);
  }

  /** Cancels until the query ends, as the first cancel may come before it has begun. */
  private void cancel(Statement statement) throws Exception {
    Future<Boolean> running = threads.submit(() -> statement.execute(FairnessRace.LONG_QUERY));
    while (!running.isDone()) {
      Thread.sleep(1 + random.nextInt(40));
      statement.cancel();
    }
    try {
      expect(!running.get(), "A cancelled query gave rows");
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof SQLException error && "57014".equals(error.getSQLState()))) {
        throw e;
      }
    }
  }

  private static ResultSet readNumbers(Statement statement, long total, int count)
      throws SQLException {
    ResultSet result = statement.executeQuery(NUMBERS.formatted(total));
    for (int row = 0; row < count; row++) {
      expect(result.next() && result.getLong(1) == row, "A row is missing or out of order");
    }
    return result;
  }

  private static void expect(boolean condition, String problem) throws SQLException {
    if (!condition) {
      throw new SQLException(problem);
    }
  }
}
