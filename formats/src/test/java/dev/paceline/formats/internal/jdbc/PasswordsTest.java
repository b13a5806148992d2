package dev.paceline.formats.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'jdbc:x://h/d?user=a&password=hunter2&b=c'",
        "'jdbc:x://h;PWD={hun;ter2}'",
        "'jdbc:x://a:hunter2@h/d'",
        "'jdbc:oracle:thin:a/hunter2@h'",
        "'jdbc:x' (PASSWORD 'hun''ter2')",
        "'jdbc:x' (PASSWORD hunter2)",
        "'jdbc:x', password=>hunter2)",
        "'jdbc:x' OPTIONS (\"password\" = 'hunter2')"
      })
  void findsPasswordsInEachSpelling(String text) {
    assertThat(Passwords.areIn(text)).isTrue();
    assertThat(Passwords.hidden(text)).containsOnlyOnce("********").doesNotContain("hun", "ter2");
    assertThat(Passwords.masked(text)).hasSameSizeAs(text).doesNotContain("hun", "ter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM 'jdbc:x://h:5432/d' (password_env 'PGPASSWORD', user 'a')",
        "SELECT password FROM 'jdbc:x' WHERE token = 'a'",
        "SELECT 1 FROM users WHERE password = 'a'"
      })
  void leavesOtherTextAlone(String text) {
    assertThat(Passwords.areIn(text)).isFalse();
    assertThat(Passwords.hidden(text)).isEqualTo(text);
  }

  @Test
  void anotherKindOfUrlIsHiddenButMayBeStored() {
    String text = "SELECT 'https://h/a?token=t'";
    assertThat(Passwords.hidden(text)).isEqualTo("SELECT 'https://h/a?token=********'");
    assertThat(Passwords.areIn(text)).isFalse();
  }

  @Test
  void leavesTheStarsOfAQueryAlone() {
    assertThat(Passwords.hidden("SELECT *, a*b FROM 'jdbc:x?password=p'"))
        .isEqualTo("SELECT *, a*b FROM 'jdbc:x?password=********'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SET s3_secret_key = 'a''b' | SET s3_secret_key = '********'",
        "read_jdbc('x', password => 'p', n => 'v') | read_jdbc('x', password => '********', n => 'v')",
        "OPTIONS (password 'p') | OPTIONS (password '********')",
        "'jdbc:h2:x;PASSWORD=p;MODE=y' | 'jdbc:h2:x;PASSWORD=********;MODE=y'",
        "'jdbc:oracle:thin:a/p@h' | 'jdbc:oracle:thin:a/********@h'",
        "s3://me:hunter2@bucket/a | s3://me:********@bucket/a",
        "SELECT 'token', 'x' WHERE key = 'k' | SELECT 'token', 'x' WHERE key = 'k'",
        "http://host:80/a@b | http://host:80/a@b",
      })
  void hidesValuesThatAreNamedLikeSecrets(String text, String shown) {
    assertThat(Passwords.hiddenWithSecrets(text)).isEqualTo(shown);
  }
}
