package io.fitq;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final String LEARNER = "model inference selection items crowd session user step";
  private static final String LIBRARY = LEARNER + " avro wire state cluster streams";
  private static final String OFFLINE = "calibration simulation replay files";

  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          entry("model", ""),
          entry("inference", "model selection"),
          entry("selection", "model"),
          entry("items", "model selection"),
          entry("crowd", "model selection"),
          entry("session", LEARNER),
          entry("user", "model selection items session"),
          entry("step", LEARNER),
          entry("calibration", "model"),
          entry("simulation", LEARNER),
          entry("replay", LEARNER + " calibration"),
          entry("avro", ""),
          entry("wire", LEARNER + " avro"),
          entry("files", LEARNER + " wire"),
          entry("state", LEARNER),
          entry("cluster", LEARNER + " wire"),
          entry("streams", LIBRARY),
          entry("broker", ""),
          entry("config", LEARNER + " wire cluster"),
          entry("http", LIBRARY + " simulation"),
          entry("report", LEARNER + " wire " + OFFLINE),
          entry("service", LIBRARY + " broker config http"),
          entry("demo", LEARNER + " wire cluster simulation report"),
          entry("cli", LIBRARY + " " + OFFLINE + " config report service demo"));

  private static JavaClasses product;

  @BeforeAll
  static void importClasses() {
    product =
        new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.fitq");
  }

  @AfterAll
  static void freeTheHeap() {
    product = null;
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(product.getPackage("io.fitq").getSubpackages())
        .extracting(JavaPackage::getRelativeName)
        .containsExactlyInAnyOrderElementsOf(MAY_USE.keySet());
  }

  @Test
  void packagesUseOnlyThoseBelowThem() {
    MAY_USE.forEach(
        (name, allowed) -> {
          List<String> permitted = List.of((name + " " + allowed).split(" "));
          String forbidden =
              String.join(
                  " ",
                  MAY_USE.keySet().stream().filter(other -> !permitted.contains(other)).toList());
          noClasses()
              .that()
              .resideInAnyPackage(packages(name))
              .should()
              .dependOnClassesThat()
              .resideInAnyPackage(packages(forbidden))
              .check(product);
        });
  }

  @Test
  void theLearnerKnowsNothingOfKafkaAvroOrInputAndOutput() {
    classes()
        .that()
        .resideInAnyPackage(packages(LEARNER))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "io.fitq..",
            "java.lang..",
            "java.math",
            "java.nio",
            "java.nio.charset",
            "java.time..",
            "java.util..",
            "org.apache.commons.numbers..",
            "org.jspecify..")
        .check(product);
  }

  @Test
  void ofTheSettingsPackageOnlyTheLibrarysFrontTakesTheStep() {
    noClasses()
        .that()
        .resideInAPackage("io.fitq.session")
        .and()
        .haveNameNotMatching(".*\\.(Learner|Tracker|Recommender)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("user step"))
        .check(product);
  }

  @Test
  void theChangesToKafkaKnowNothingOfSessions() {
    noClasses()
        .that()
        .resideInAPackage("io.fitq.streams.runtime")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.fitq.streams", "io.fitq.step", "io.fitq.user")
        .check(product);
  }

  @Test
  void theLibraryNeedsNoOptionalDependency() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LIBRARY))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "ch.qos..",
            "de.siegmar..",
            "io.javalin..",
            "io.micrometer..",
            "kafka..",
            "me.tongfei..",
            "org.apache.kafka.metadata..",
            "org.apache.kafka.server..",
            "org.knowm..",
            "org.yaml..",
            "picocli..")
        .check(product);
  }

  @Test
  void onlyTheCommandsParseFlags() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.fitq.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(product);
  }

  private static String[] packages(String names) {
    Stream<String> each = Arrays.stream(names.split(" ")).filter(name -> !name.isEmpty());
    return each.map(name -> "io.fitq." + name + "..").toArray(String[]::new);
  }
}
