package org.markertrial.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Notice;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.markertrial");

    private static void onlyUses(JavaClasses from, String module, String others) {
        String[] allowed = Stream.concat(
                        Stream.of("java", "org.jspecify", "org.markertrial.api", "org.markertrial." + module),
                        Arrays.stream(others.split(" ")))
                .map(name -> name + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("org.markertrial." + module + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(from);
    }

    @ParameterizedTest
    @CsvSource({
        "api,java",
        "impl,org.apache.commons.math3 org.apache.commons.rng org.ejml",
        "io,com.fasterxml.jackson org.yaml.snakeyaml de.siegmar.fastcsv com.glaforge.i18n",
        "validation,org.markertrial.io",
        "bridge,org.markertrial.io org.markertrial.validation javax.script",
        "cli,org.markertrial.io org.markertrial.validation picocli"
    })
    void eachModuleUsesOnlyWhatItMay(String module, String others) {
        onlyUses(MAIN, module, others);
    }

    @Test
    void noDesignUsesAnother() {
        slices().matching("org.markertrial.impl.designs.(*)..")
                .should()
                .notDependOnEachOther()
                .check(MAIN);
    }

    /** Each layer uses only those below it, and `plan` and `analyze` do not use each other. */
    @Test
    void theEngineIsLayered() {
        List<String> fromTheGround =
                List.of("numerics", "model", "text", "endpoint", "rule", "simulate", "plan", "analyze", "designs");
        assertThat(MAIN.getPackage("org.markertrial.impl").getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(fromTheGround);
        Function<String, String> layer = name -> "org.markertrial.impl." + name + "..";
        for (int lower = 0; lower < fromTheGround.size() - 1; lower++) {
            noClasses()
                    .that()
                    .resideInAPackage(layer.apply(fromTheGround.get(lower)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            fromTheGround.stream().skip(lower + 1L).map(layer).toArray(String[]::new))
                    .check(MAIN);
        }
        noClasses()
                .that()
                .resideInAPackage(layer.apply("analyze"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(layer.apply("plan"), layer.apply("simulate"))
                .check(MAIN);
    }

    /** So every statement and warning of a result starts as a typed finding. */
    @Test
    void onlyTextMakesAResultsAccount() {
        noClasses()
                .that()
                .resideInAPackage("org.markertrial.impl..")
                .and()
                .resideOutsideOfPackage("..impl.text")
                .should()
                .callConstructorWhere(DescribedPredicate.describe(
                        "makes an account or a warning",
                        call -> call.getTargetOwner().isEquivalentTo(Account.class)
                                || call.getTargetOwner().isEquivalentTo(Notice.class)))
                .check(MAIN);
    }

    @Test
    void noPackageIsAGrabBag() {
        noClasses().should().resideInAnyPackage("..util..", "..common..").check(MAIN);
    }

    /** Nothing else would show that a new component of a result never reaches its record. */
    @Test
    void everyComponentOfAResultIsWritten() {
        Set<String> written = MAIN.that(JavaClass.Predicates.resideInAPackage("..io.format")).stream()
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .map(call -> call.getTargetOwner().getName() + "." + call.getName())
                .collect(Collectors.toSet());
        assertThat(MAIN.that(JavaClass.Predicates.resideInAPackage("..api.result")).stream()
                        .filter(JavaClass::isRecord)
                        .flatMap(type -> Stream.of(type.reflect().getRecordComponents()))
                        .map(component -> component.getDeclaringRecord().getName() + "." + component.getName()))
                .isNotEmpty()
                .filteredOn(component -> !written.contains(component))
                .isEmpty();
    }

    private static boolean isDesign(JavaClass type) {
        return type.isAssignableTo(Design.class) && !type.isInterface();
    }

    /** The classes that test a value against a design's type, or ask a design for its class. */
    private static List<String> askingForADesignsType(JavaClasses classes) {
        return classes.stream()
                .filter(type -> type.getInstanceofChecks().stream().anyMatch(check -> isDesign(check.getRawType()))
                        || type.getMethodCallsFromSelf().stream()
                                .anyMatch(call -> call.getName().equals("getClass")
                                        && call.getTargetOwner().isAssignableTo(Design.class)))
                .map(JavaClass::getSimpleName)
                .toList();
    }

    /** Each of the two modules that must tell designs apart has one registry. The validation is a user of the API. */
    @Test
    void onlyTheRegistriesAskForADesignsType() {
        assertThat(askingForADesignsType(MAIN.that(JavaClass.Predicates.resideOutsideOfPackage("..validation.."))))
                .containsExactlyInAnyOrder("Designs", "DesignType");
    }

    /** This also rules out casts, which the rule above cannot see. */
    @Test
    void theSharedEngineKnowsNoDesign() {
        noClasses()
                .that()
                .resideInAPackage("org.markertrial.impl.*..")
                .and()
                .resideOutsideOfPackage("..impl.designs..")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe("are designs", ArchitectureTest::isDesign))
                .check(MAIN);
    }
}
