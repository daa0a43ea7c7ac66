package org.nilas;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** From the top down. A package may import only from lines below its own. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("cli", "api"),
            List.of("bench"),
            List.of("verify"),
            List.of("run"),
            List.of("report", "score"),
            List.of("casefile"),
            List.of("io"),
            List.of("dem", "continuum"),
            List.of("physics"),
            List.of("parallel"),
            List.of("particles"),
            List.of("model"),
            List.of("forcing"),
            List.of("compute"),
            List.of("geometry", "geo", "units"),
            List.of("fault"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.nilas");

    private static String packageOf(JavaClass type) {
        return type.getPackageName().split("\\.")[2];
    }

    private static int layerOf(JavaClass type) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> LAYERS.get(layer).contains(packageOf(type)))
                .findFirst()
                .orElseThrow(() -> new AssertionError(type + " is in no layer"));
    }

    @Test
    void packagesImportOnlyFromLowerLayers() {
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass().getPackageName().startsWith("org.nilas.")))
                .isNotEmpty()
                .allMatch(use -> packageOf(use.getOriginClass()).equals(packageOf(use.getTargetClass()))
                        || layerOf(use.getOriginClass()) < layerOf(use.getTargetClass()));
    }

    @Test
    void onlyTheCommandsPrintOrExit() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.nilas.cli")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(CLASSES);
    }

    @Test
    void physicsOpensNoFile() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.nilas.dem..",
                        "org.nilas.continuum..",
                        "org.nilas.physics..",
                        "org.nilas.particles..",
                        "org.nilas.forcing..",
                        "org.nilas.model..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "org.nilas.io..")
                .check(CLASSES);
    }

    @Test
    void theNetcdfLibraryStaysBehindOneClassForEachFormat() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(NetcdfJavaStore|GribReader).*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ucar.nc2..")
                .check(CLASSES);
    }
}
