package dev.paceline.server.internal.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoginsTest {
  private static final InetAddress CLIENT = InetAddress.getLoopbackAddress();

  @TempDir Path folder;

  @Test
  void failuresInARowAreSlowedMoreAndMore() {
    UserFile users = new UserFile(folder.resolve("users"));
    users.put("ana", PasswordHash.of("right", 10));
    List<Long> pauses = new ArrayList<>();
    Logins logins = new Logins(users, pause -> pauses.add(pause.toMillis()));

    for (String password : List.of("a", "b", "c", "d", "e", "", "right", "f")) {
      Optional<Credentials> given = Optional.of(new Credentials("ana", password));
      if (password.equals("right")) {
        assertThat(logins.identify(CLIENT, given)).isEqualTo("ana");
      } else {
        assertThatThrownBy(() -> logins.identify(CLIENT, given)).hasMessageContaining("is wrong");
      }
    }

    assertThat(pauses).containsExactly(250L, 500L, 1000L, 2000L, 4000L, 4000L, 250L);
  }

  @Test
  void theFileIsPrivateAndHoldsSaltedHashes() throws IOException {
    UserFile users = new UserFile(folder.resolve("users"));
    users.put("ana", PasswordHash.of("hunter2", 10));
    users.put("bo", PasswordHash.of("hunter2", 10));

    assertThat(users.path()).content().doesNotContain("hunter2");
    assertThat(users.read().get("ana").hash()).isNotEqualTo(users.read().get("bo").hash());
    assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
    assertThat(Files.getPosixFilePermissions(users.path()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void aBrokenLineIsNamedButNotQuoted() throws IOException {
    UserFile users = new UserFile(Files.writeString(folder.resolve("users"), "\nana:hunter2\n"));

    assertThatThrownBy(users::read)
        .hasMessageContaining("line 2")
        .hasMessageNotContaining("hunter2");
  }
}
