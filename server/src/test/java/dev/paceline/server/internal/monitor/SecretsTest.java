package dev.paceline.server.internal.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "SET s3_secret_key = 'a''b' | SET s3_secret_key = '********'",
        "read_jdbc('x', password => 'p', n => 'v') | read_jdbc('x', password => '********', n => 'v')",
        "OPTIONS (password 'p') | OPTIONS (password '********')",
        "'jdbc:h2:x;PASSWORD=p;MODE=y' | 'jdbc:h2:x;PASSWORD=********;MODE=y'",
        "s3://me:hunter2@bucket/a | s3://me:********@bucket/a",
        "SELECT 'token', 'x' WHERE key = 'k' | SELECT 'token', 'x' WHERE key = 'k'",
        "http://host:80/a@b | http://host:80/a@b",
      })
  void valuesThatAreNamedLikeSecretsAreHidden(String text, String shown) {
    assertThat(Secrets.hiddenIn(text)).isEqualTo(shown);
  }
}
