package dev.paceline.benchmarks.architecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.paceline.benchmarks.harness.Workspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The modules in their order, each with the packages that it owns under {@code dev.paceline}. */
enum ProjectModule {
  RDD_CORE("rdd"),
  COLUMNAR("columnar", "error"),
  FORMATS("formats"),
  PHYSICAL_PLAN("plan"),
  SQL_FRONTEND("sql"),
  JDBC_DRIVER("jdbc"),
  SERVER("server"),
  EXAMPLES("examples"),
  HADOOP_IO("hadoop"),
  SPARK_BACKEND("spark"),
  BENCHMARKS("benchmarks");

  @SuppressWarnings("ImmutableEnumChecker")
  private final String[] roots;

  ProjectModule(String... roots) {
    this.roots = roots;
  }

  /** The modules that this one must not use: those after it, and for the driver all but one. */
  Set<ProjectModule> forbidden() {
    return EnumSet.complementOf(
        this == JDBC_DRIVER ? EnumSet.of(COLUMNAR, this) : EnumSet.range(RDD_CORE, this));
  }

  Path classFolder() {
    String folder = name().toLowerCase(Locale.ROOT).replace('_', '-');
    return Workspace.project().resolve(folder).resolve("target/classes");
  }

  /** The modules' packages, as ArchUnit's patterns. */
  static String[] packages(Collection<ProjectModule> modules) {
    return modules.stream()
        .flatMap(module -> Arrays.stream(module.roots))
        .map(root -> "dev.paceline." + root + "..")
        .toArray(String[]::new);
  }

  /** Only the profile "hadoop" builds that module. */
  boolean isBuilt() {
    return this != HADOOP_IO || Files.isDirectory(classFolder().resolve("dev"));
  }

  static JavaClasses importAll() {
    return new ClassFileImporter()
        .importPaths(
            Arrays.stream(values())
                .filter(ProjectModule::isBuilt)
                .map(ProjectModule::classFolder)
                .toList());
  }
}
