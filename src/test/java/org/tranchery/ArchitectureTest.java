package org.tranchery;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The package order of docs/architecture.md. */
class ArchitectureTest {
  private static final String API = "org.tranchery";

  /** Each uses only those before it. */
  private static final List<String> ORDER =
      Stream.of(
              ".math..",
              ".text..",
              ".check..",
              ".share..",
              ".market..",
              ".deal..",
              ".copula..",
              ".loss..",
              ".pricing..",
              ".calibration..",
              ".risk..",
              ".portfolio..",
              ".job..",
              "",
              ".table..",
              ".book..",
              ".sample..",
              ".store..",
              ".spark..",
              ".report..",
              ".cli..",
              ".session..")
          .map(API::concat)
          .toList();

  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages(API);

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    classes().should().resideInAnyPackage(ORDER.toArray(String[]::new)).check(CODE);
  }

  @Test
  void noPackageUsesALaterOne() {
    for (int i = 1; i < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(ORDER.subList(0, i).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(ORDER.get(i))
          .allowEmptyShould(true)
          .check(CODE);
    }
  }

  @Test
  void subpackagesFormNoCycle() {
    slices().matching("org.tranchery.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void onlyTheSparkAndSessionPackagesCallSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.tranchery.spark..", "org.tranchery.session")
        .should()
        .accessClassesThat()
        .resideInAnyPackage("org.apache.spark..", "scala..")
        .check(CODE);
  }

  @Test
  void onlyReadersAndWritersCallHadoopOrParquet() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "org.tranchery.table..",
            "org.tranchery.book",
            "org.tranchery.sample",
            "org.tranchery.store..",
            "org.tranchery.spark..",
            "org.tranchery.session")
        .should()
        .accessClassesThat()
        .resideInAnyPackage("org.apache.hadoop..", "org.apache.parquet..")
        .check(CODE);
  }

  @Test
  void tablesKnowNoFinance() {
    noClasses()
        .that()
        .resideInAPackage("org.tranchery.table..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.tranchery..")
                .and(
                    resideOutsideOfPackages(
                        "org.tranchery.table..", "org.tranchery.text", "org.tranchery.check")))
        .check(CODE);
  }
}
