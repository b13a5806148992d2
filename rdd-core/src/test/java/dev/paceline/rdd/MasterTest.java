package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a program is told when it asks for a cluster that this machine is not set up for. */
class MasterTest {
  private static final RddConfig ON_SPARK = RddConfig.defaults().withMaster("local[2]");

  @TempDir Path home;

  @AfterEach
  void forgetPlaces() {
    System.clearProperty("spark.home");
    System.clearProperty("paceline.spark.jar");
  }

  @Test
  void masterMustHaveAKnownForm() {
    assertThatThrownBy(() -> RddConfig.defaults().withMaster("host:7077"))
        .hasMessageContainingAll("spark://host:7077", "but is \"host:7077\"");
  }

  @Test
  void missingSparkOrBackendIsNamed() throws IOException {
    System.setProperty("spark.home", "");
    assertThatThrownBy(() -> RddContext.create(ON_SPARK))
        .hasMessageContaining("SPARK_HOME is not set");

    System.setProperty("spark.home", home.toString());
    assertThatThrownBy(() -> RddContext.create(ON_SPARK))
        .hasMessageContaining("SPARK_HOME is " + home + ", which has no jars/spark-core");

    Files.createFile(
        Files.createDirectory(home.resolve("jars")).resolve("spark-core_2.13-4.0.0.jar"));
    System.setProperty("paceline.spark.jar", home.resolve("absent.jar").toString());
    assertThatThrownBy(() -> RddContext.create(ON_SPARK))
        .hasMessageContainingAll("Spark backend", "absent.jar does not exist");
  }
}
