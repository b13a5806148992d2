package dev.paceline.benchmarks.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.conditions.ArchConditions.be;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static dev.paceline.benchmarks.architecture.ProjectModule.BENCHMARKS;
import static dev.paceline.benchmarks.architecture.ProjectModule.EXAMPLES;
import static dev.paceline.benchmarks.architecture.ProjectModule.JDBC_DRIVER;
import static dev.paceline.benchmarks.architecture.ProjectModule.PHYSICAL_PLAN;
import static dev.paceline.benchmarks.architecture.ProjectModule.RDD_CORE;
import static dev.paceline.benchmarks.architecture.ProjectModule.SERVER;
import static dev.paceline.benchmarks.architecture.ProjectModule.SQL_FRONTEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The rules of the whole build. They live in its last module, which sees all the others. */
class ArchitectureTest {
  /** Adding a package here promises it to users for good. */
  private static final List<String> PUBLIC_PACKAGES =
      List.of(
          "dev.paceline.error",
          "dev.paceline.formats",
          "dev.paceline.hadoop",
          "dev.paceline.jdbc",
          "dev.paceline.rdd",
          "dev.paceline.rdd.function",
          "dev.paceline.rdd.metrics",
          "dev.paceline.rdd.task",
          "dev.paceline.rdd.testing",
          "dev.paceline.sql");

  private static final JavaClasses ALL = ProjectModule.importAll();
  private static final DescribedPredicate<JavaClass> INTERNAL =
      resideInAPackage("dev.paceline..internal..");
  private static final DescribedPredicate<JavaClass> AVATICA =
      resideInAPackage("org.apache.calcite.avatica..");

  @ParameterizedTest
  @EnumSource
  void moduleKeepsToItsOwnPackages(ProjectModule module) {
    assumeTrue(module.isBuilt());
    classes()
        .that(describe("are built by " + module, type -> builtBy(module, type)))
        .should(be(in(module)))
        .check(ALL);
  }

  @ParameterizedTest
  @EnumSource
  void moduleUsesOnlyThoseBeforeIt(ProjectModule module) {
    assumeTrue(module.isBuilt());
    noClasses()
        .that(in(module))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(ProjectModule.packages(module.forbidden()))
        .check(ALL);
  }

  @Test
  void librariesStayInTheirModules() {
    confine(resideInAPackage("org.apache.calcite..").and(not(AVATICA)), SQL_FRONTEND);
    // Calcite's own signatures name a few of Avatica's utility classes.
    confine(AVATICA, SQL_FRONTEND, JDBC_DRIVER, SERVER);
    confine(AVATICA.and(not(resideInAPackage("..avatica.util.."))), JDBC_DRIVER, SERVER);
    confine(resideInAPackage("org.objectweb.asm.."), PHYSICAL_PLAN);
    confine(resideInAnyPackage("io.netty..", "sqlline.."), SERVER);
    confine(resideInAnyPackage("org.apache.spark..", "scala.."), ProjectModule.SPARK_BACKEND);
    confine(resideInAnyPackage("org.apache.hadoop..", "org.apache.orc.."), ProjectModule.HADOOP_IO);
    confine(resideInAnyPackage("org.duckdb..", "io.trino.."), BENCHMARKS);
  }

  @Test
  void calciteRunsNoQuery() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.calcite.adapter.enumerable..", "org.apache.calcite.interpreter..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.apache\\.calcite\\..*\\.(Enumerable|Bindable|RelRunners?|RexExecutorImpl)")
        .check(ALL);
  }

  @Test
  void theRddCoreKnowsNoSql() {
    noClasses()
        .that(in(RDD_CORE))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.calcite..", "org.apache.arrow..", "org.codehaus..")
        .check(ALL);
  }

  @Test
  void packagesFormNoCycles() {
    slices().matching("dev.paceline.(**)").should().beFreeOfCycles().check(ALL);
  }

  @Test
  void onlyThePromisedPackagesArePublic() {
    assertThat(promised().map(JavaClass::getPackageName).distinct()).isSubsetOf(PUBLIC_PACKAGES);
  }

  @Test
  void publicSignaturesNameNothingInternal() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : promised().toList()) {
      Stream<JavaType> parents =
          Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream());
      if (parents.flatMap(parent -> parent.getAllInvolvedRawTypes().stream()).anyMatch(INTERNAL)) {
        leaks.add("A supertype of " + type.getName());
      }
      type.getAllMembers().stream()
          .filter(ArchitectureTest::isVisible)
          .filter(member -> member.getAllInvolvedRawTypes().stream().anyMatch(INTERNAL))
          .forEach(member -> leaks.add(member.getFullName()));
    }
    assertThat(leaks).isEmpty();
  }

  @Test
  void examplesUseOnlyWhatUsersMay() {
    noClasses().that(in(EXAMPLES)).should().dependOnClassesThat(INTERNAL).check(ALL);
  }

  private static void confine(DescribedPredicate<JavaClass> library, ProjectModule... modules) {
    noClasses().that(not(in(modules))).should().dependOnClassesThat(library).check(ALL);
  }

  private static DescribedPredicate<JavaClass> in(ProjectModule... modules) {
    return resideInAnyPackage(ProjectModule.packages(List.of(modules)));
  }

  private static boolean builtBy(ProjectModule module, JavaClass type) {
    return Path.of(type.getSource().orElseThrow().getUri()).startsWith(module.classFolder());
  }

  /** The shipped classes that a user's code can name and that no internal package disowns. */
  private static Stream<JavaClass> promised() {
    return ALL.stream()
        .filter(not(INTERNAL).and(not(in(EXAMPLES, BENCHMARKS))))
        .filter(ArchitectureTest::isReachable);
  }

  private static boolean isReachable(JavaClass type) {
    return isVisible(type)
        && type.getEnclosingClass().map(ArchitectureTest::isReachable).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
