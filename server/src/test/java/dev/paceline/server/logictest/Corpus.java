package dev.paceline.server.logictest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** The files of SQLite's sqllogictest corpus outside evidence/, which tests SQLite's own manual. */
final class Corpus implements Closeable {
  private final JarFile jar;

  Corpus() throws IOException {
    JarURLConnection connection =
        (JarURLConnection) getClass().getResource("/test/select1.test").openConnection();
    connection.setUseCaches(false);
    jar = connection.getJarFile();
  }

  List<String> names() {
    return jar.stream()
        .map(JarEntry::getName)
        .filter(name -> name.endsWith(".test") && !name.contains("evidence/"))
        .sorted()
        .toList();
  }

  List<LogicFile.Step> steps(String name) throws IOException {
    try (InputStream file = jar.getInputStream(jar.getEntry(name))) {
      return LogicFile.steps(new String(file.readAllBytes(), UTF_8));
    }
  }

  @Override
  public void close() throws IOException {
    jar.close();
  }
}
