package dev.paceline.benchmarks.harness;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the programs of {@code benchmarks/spark}. They get a class path of their own, as Spark needs
 * other versions of Kryo, Janino and Netty than we do.
 */
public final class Spark {
  private static final List<String> PACKAGES_TO_OPEN =
      List.of(
          "java.io",
          "java.lang",
          "java.lang.invoke",
          "java.lang.reflect",
          "java.net",
          "java.nio",
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "jdk.internal.ref",
          "sun.nio.ch",
          "sun.nio.cs",
          "sun.util.calendar");

  private final String classPath;

  private Spark(String classPath) {
    this.classPath = classPath;
  }

  /** Compiles the programs; the first time, Maven also downloads Spark. */
  public static Spark build() throws IOException, InterruptedException {
    System.err.println("Building benchmarks/spark");
    Path module = Workspace.project().resolve("benchmarks/spark");
    String pom = module.resolve("pom.xml").toString();
    new ChildProcess(List.of("mvn", "--batch-mode", "--quiet", "--file", pom, "compile")).run();
    String libraries = Files.readString(module.resolve("target/class-path"));
    return new Spark(module.resolve("target/classes") + File.pathSeparator + libraries);
  }

  /** A JVM set up for local Spark: on loopback, with no web UI, and logging only errors. */
  public ChildProcess java(List<String> options, String mainClass, String... arguments) {
    List<String> all = new ArrayList<>(options);
    PACKAGES_TO_OPEN.forEach(name -> all.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    all.add("-Dspark.driver.host=127.0.0.1");
    all.add("-Dspark.driver.bindAddress=127.0.0.1");
    all.add("-Dspark.ui.enabled=false");
    return ChildProcess.java(all, classPath, mainClass, arguments);
  }
}
