package dev.paceline.server.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.rdd.task.JobFailedException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a program in this JVM, with a master for all its contexts. */
@Command(
    name = "submit",
    description = "Run a Java program that uses Paceline, on this machine or on a Spark cluster.",
    footer = {
      "  paceline submit report.jar 2024",
      "  paceline submit --master spark://host:7077 --class shop.Report report.jar"
    })
final class SubmitCommand extends Subcommand {
  /** The name of the class loader of the program. */
  private static final String PROGRAM = "program";

  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "Where tasks run: local (the default), or a Spark URL such as spark://host:7077.")
  String master = Masters.byDefault();

  @Option(
      names = "--class",
      paramLabel = "NAME",
      description = "The class with the main method. Default: the jar's Main-Class.")
  @Nullable String mainClass;

  @Option(
      names = "--jars",
      split = ",",
      paramLabel = "JAR",
      description = "The program's libraries.")
  List<Path> libraries = new ArrayList<>();

  @Option(
      names = "--conf",
      paramLabel = "NAME=VALUE",
      description = "A setting of Spark, such as spark.executor.memory=8g.")
  Map<String, String> sparkSettings = new LinkedHashMap<>();

  @Parameters(index = "0", paramLabel = "APP.JAR", description = "The program.")
  Path jar = Path.of("");

  @Parameters(index = "1..*", paramLabel = "ARGUMENT", description = "For its main method.")
  List<String> arguments = new ArrayList<>();

  SubmitCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException, InterruptedException, IllegalAccessException {
    String chosen =
        Masters.parse(master)
            .orElseThrow(() -> wrongUsage("--master must be " + Masters.FORMS + "."));
    if (!sparkSettings.keySet().stream().allMatch(name -> name.startsWith("spark."))) {
      throw wrongUsage("The names given with --conf must start with \"spark.\".");
    }
    ClassLoader loader = loaderOf(Stream.concat(Stream.of(jar), libraries.stream()).toList());
    Method main = mainMethod(loader);
    sparkSettings.forEach(System::setProperty);
    System.setProperty(Masters.PROPERTY, chosen);
    Thread.currentThread().setContextClassLoader(loader);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try {
      main.invoke(null, (Object) arguments.toArray(String[]::new));
    } catch (InvocationTargetException e) {
      return failed(requireNonNull(e.getCause()));
    } catch (ExceptionInInitializerError e) {
      return failed(Objects.requireNonNullElse(e.getCause(), e));
    }
    awaitThreadsOtherThan(before);
    return 0;
  }

  /** As under {@code java}, the program ends with the last of its threads that is no daemon. */
  private static void awaitThreadsOtherThan(Set<Thread> before) throws InterruptedException {
    for (boolean found = true; found; ) {
      found = false;
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (!thread.isDaemon() && !before.contains(thread)) {
          thread.join();
          found = true;
        }
      }
    }
  }

  private ClassLoader loaderOf(List<Path> jars) throws MalformedURLException {
    List<URL> urls = new ArrayList<>();
    for (Path file : jars) {
      if (!Files.exists(file)) {
        throw wrongUsage(file + " does not exist. Check the path.");
      }
      urls.add(file.toUri().toURL());
    }
    return new URLClassLoader(
        PROGRAM, urls.toArray(URL[]::new), SubmitCommand.class.getClassLoader());
  }

  private Method mainMethod(ClassLoader loader) {
    String name = mainClass != null ? mainClass : declaredMainClass();
    try {
      Method main = Class.forName(name, false, loader).getMethod("main", String[].class);
      if (!Modifier.isStatic(main.getModifiers())) {
        throw new NoSuchMethodException();
      }
      main.setAccessible(true);
      return main;
    } catch (ClassNotFoundException e) {
      throw wrongUsage(jar + " has no class " + name + ". Give its full name with --class.");
    } catch (NoSuchMethodException e) {
      throw wrongUsage(name + " has no method public static void main(String[]).");
    } catch (LinkageError e) {
      throw wrongUsage("Cannot load " + name + " (" + e + "). Add its libraries with --jars.");
    }
  }

  private String declaredMainClass() {
    try (JarFile file = new JarFile(jar.toFile())) {
      return Optional.ofNullable(file.getManifest())
          .map(manifest -> manifest.getMainAttributes().getValue(Attributes.Name.MAIN_CLASS))
          .orElseThrow(() -> wrongUsage(jar + " names no Main-Class. Give one with --class."));
    } catch (IOException e) {
      throw wrongUsage(jar + " is not a jar. For a folder of classes, give --class.");
    }
  }

  /** Names the program's own line in place of a stack trace. */
  private int failed(Throwable failure) {
    if (Boolean.getBoolean("paceline.debug")) {
      failure.printStackTrace(streams.err());
    }
    boolean explained =
        failure instanceof ClusterException
            || failure instanceof JobFailedException
            || failure instanceof QueryException;
    String place =
        Stream.of(failure.getStackTrace())
            .filter(frame -> PROGRAM.equals(frame.getClassLoaderName()))
            .findFirst()
            .map(frame -> " (at " + frame.getFileName() + ":" + frame.getLineNumber() + ")")
            .orElse("");
    streams.report("Error", (explained ? failure.getMessage() : failure.toString()) + place);
    return 1;
  }
}
