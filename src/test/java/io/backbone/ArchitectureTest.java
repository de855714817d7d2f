package io.backbone;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.backbone.internal.engine.Engine;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the direction in which data flows. */
class ArchitectureTest {
  private static final String INTERNAL = "io.backbone.internal.";

  /** Each package, with those inside it, may use only those before it. */
  private static final List<String> ORDER =
      List.of(
          "message",
          "thread",
          "graph",
          "problem",
          "result",
          "check",
          "solver",
          "explain",
          "engine",
          "stored",
          "read",
          "report",
          "export",
          "verify",
          "registry",
          "folder",
          "kafka",
          "embedded",
          "record",
          "decision",
          "processor",
          "client",
          "endpoint",
          "source",
          "delivery",
          "demo",
          "replay",
          "monitor",
          "cli");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrl(Engine.class.getProtectionDomain().getCodeSource().getLocation());

  private static final List<String> PACKAGES =
      PRODUCT.stream()
          .map(JavaClass::getPackageName)
          .distinct()
          .filter(name -> name.startsWith(INTERNAL))
          .toList();

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    assertThat(PACKAGES)
        .isNotEmpty()
        .allMatch(name -> ORDER.contains(name.substring(INTERNAL.length()).split("\\.")[0]));
  }

  @Test
  void everyPackageStatesItsJob() {
    assertThat(PACKAGES)
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .exists());
  }

  @Test
  void noPackageUsesALaterOne() {
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ORDER.subList(0, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ORDER.subList(i + 1, i + 2)))
          .check(PRODUCT);
    }
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching(INTERNAL + "(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void solvingNeedsNothingButTheJdk() {
    String[] solving = packages(ORDER.subList(0, ORDER.indexOf("engine") + 1));
    // JSpecify's annotations need not be there when the code runs.
    classes()
        .that()
        .resideInAnyPackage(solving)
        .or()
        .resideInAPackage("io.backbone")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(solving)
                .or(resideInAnyPackage("io.backbone", "java..", "org.jspecify.annotations")))
        .check(PRODUCT);
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> INTERNAL + name + "..").toArray(String[]::new);
  }
}
