package dev.paceline.server.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.TestServer;
import dev.paceline.sql.internal.session.Engine;
import java.sql.Connection;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class StarvationTest {
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aQueryRunsWhileLongTasksHoldEveryThread() throws Exception {
    CountDownLatch held = new CountDownLatch(2);
    CountDownLatch release = new CountDownLatch(1);
    try (Engine engine = Engine.inMemory(Map.of("threads", "2"));
        TestServer server = new TestServer(EngineService.forRemoteUsers(engine, false));
        Connection connection = server.connect(Client.OURS)) {
      CompletableFuture<Void> longJob =
          engine
              .context()
              .range(0, 2, 1, 2)
              .foreachAsync(
                  number -> {
                    held.countDown();
                    release.await();
                  });
      held.await();

      assertThat(Jdbc.rows(connection, "SELECT sum(n) FROM range(100000) t(n)"))
          .containsExactly("4999950000");

      release.countDown();
      longJob.join();
    }
  }
}
