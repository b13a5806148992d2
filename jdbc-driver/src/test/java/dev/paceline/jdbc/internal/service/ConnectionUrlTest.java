package dev.paceline.jdbc.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectionUrlTest {
  @Test
  void separatesTheDriversPropertiesFromSettings() {
    Properties properties = new Properties();
    properties.putAll(Map.of("user", "ana", "password", "old", "Threads", 3));

    ConnectionUrl url =
        ConnectionUrl.parse("jdbc:paceline://db:1;PASSWORD=a=b;memory_limit=1GB;", properties);

    assertThat(url.get(DriverProperty.USER)).hasValue("ana");
    assertThat(url.get(DriverProperty.PASSWORD)).hasValue("a=b");
    assertThat(url.settings())
        .isEqualTo(new RequestedSettings(Map.of("memory_limit", "1GB"), Map.of("threads", "3")));
    assertThat(url).hasToString("jdbc:paceline://db:1;memory_limit=1GB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "jdbc:paceline:data | only the remote driver",
        "jdbc:paceline://localhost:99999 | jdbc:paceline://host:port",
        "jdbc:paceline://localhost:1?ssl=true | ;name=value",
        "jdbc:paceline://localhost:1;password=a;hunter2 | not of the form ;name=value",
        "jdbc:paceline://localhost:1;ssl=maybe | true or false",
        "jdbc:paceline://localhost:1;ssl_certificate=absent.pem | absent.pem",
        "jdbc:paceline://localhost:1;connect_timeout=soon | number of seconds"
      })
  void aBadUrlIsExplainedBeforeAnythingIsOpened(String url, String advice) {
    SQLException error =
        catchThrowableOfType(SQLException.class, () -> DriverManager.getConnection(url));

    assertThat(error.getMessage()).contains(advice).doesNotContain("hunter2");
    assertThat(error.getSQLState()).startsWith("08");
  }
}
