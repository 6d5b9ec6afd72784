package org.markertrial.impl.designs.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.EVENT;
import static org.markertrial.impl.Fixtures.K80;
import static org.markertrial.impl.Fixtures.LEVEL;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.OTHER;
import static org.markertrial.impl.Fixtures.TIME;
import static org.markertrial.impl.Fixtures.TREATED;
import static org.markertrial.impl.Fixtures.column;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.Fixtures.survival;
import static org.markertrial.impl.Fixtures.working;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.endpoint.ChiSquareBounds;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.random.Draws;

class ThresholdTest {
    private static final ThresholdDesign B = ThresholdDesign.defaults().withResampling(new Resampling(299, 0, 0));

    private static final ThresholdDesign JOINT = B.withCutoffModel(ThresholdDesign.CutoffModel.JOINT);

    @Test
    void statisticsAndTheEstimateMatchCoxph() {
        Analysis analysis = ENGINE.analyze(JOINT, survival(LEVEL));
        Threshold.Candidate at14 = analysis.details(Threshold.class).profile().get(14);
        near(at14.statistic(), 10.78409007, 1e-7);
        near(at14.hazardRatio(), 0.2595210727, 1e-8);
        near(at14.logLikelihood(), -214.5185294, 1e-7);
        assertThat(List.of(at14.patients(), at14.events())).containsExactly(41, 33);
        near(analysis.row(Claims.OVERALL).statistic(), Math.sqrt(3.703941305), 1e-8);
        assertThat(analysis.details(Threshold.class).cutoff())
                .containsExactly(new Threshold.Cutoff("v", ">", 14, null, null, 0.4875));
    }

    /** Shuffles as the fast path does, but fits every model of every permutation. */
    private static int plainCount(MaxStatistic observed, int permutations, long seed) {
        Subsets subsets = observed.subsets();
        SubsetModel sample = subsets.model;
        byte[] inside = new byte[sample.size()];
        int count = 0;
        for (int permutation = 0; permutation < permutations; permutation++) {
            Draws draws = new Draws(seed, permutation);
            int[] treated = new int[sample.size()];
            for (int stratum = 0; stratum < sample.starts().length - 1; stratum++) {
                int end = sample.starts()[stratum + 1];
                int left = IntStream.range(sample.starts()[stratum], end)
                        .map(sample::treated)
                        .sum();
                for (int i = sample.starts()[stratum]; i < end; i++) {
                    treated[i] = draws.below(end - i) < left ? 1 : 0;
                    left -= treated[i];
                }
            }
            double most = 0;
            for (int subset : observed.tried()) {
                subsets.mark(subset, inside);
                most = Math.max(
                        most,
                        sample.withoutTreatment(inside).chiSquare(i -> treated[i])
                                + (subset == Subsets.EVERYONE ? observed.bonus() : 0));
            }
            count += most >= observed.value() - 1e-8 ? 1 : 0;
        }
        return count;
    }

    static Stream<Arguments> smallTrials() {
        return Stream.of(Endpoint.values())
                .flatMap(endpoint -> IntStream.range(0, 24)
                        .mapToObj(i -> Arguments.of(endpoint, i < 12 ? 0 : 1 + i / 2 % 2, i % 12)));
    }

    @ParameterizedTest
    @MethodSource("smallTrials")
    void theFastPathCountsExactlyAsFittingEveryModel(Endpoint endpoint, int covariates, int seed) {
        Random random = new Random(seed);
        int n = 12 + 6 * seed;
        Function<DoubleSupplier, double[]> draw =
                source -> DoubleStream.generate(source).limit(n).toArray();
        double[] outcome = draw.apply(
                endpoint == Endpoint.BINARY
                        ? () -> random.nextInt(4) == 0 ? 1 : 0
                        : seed % 2 == 0 ? random::nextDouble : () -> random.nextInt(6));
        double[] event = draw.apply(() -> random.nextInt(4) > 0 ? 1 : 0);
        double[] treatment = draw.apply(() -> random.nextInt(2));
        double[] marker = draw.apply(() -> random.nextInt(9));
        List<Variable> terms = List.of(
                Variable.of("age", n, i -> outcome[i] + random.nextGaussian()),
                Variable.of("rare", n, i -> i % 7 == 0 ? 1 : 0));
        TrialData data = (switch (endpoint) {
                    case BINARY -> TrialData.binary(outcome, treatment, marker);
                    case NORMAL -> TrialData.normal(outcome, treatment, marker);
                    case SURVIVAL -> TrialData.survival(outcome, event, treatment, marker);
                })
                .withCovariates(terms.subList(0, covariates))
                .withStrata(seed % 3 == 0 ? Variable.of("site", n, i -> i % 2) : null);
        ThresholdDesign design = B.withTies(seed % 4 == 1 ? Ties.BRESLOW : Ties.EFRON)
                .withProcedure(seed % 5 == 2 ? ThresholdDesign.Procedure.A : ThresholdDesign.Procedure.B);
        SubsetModel model = new Cohort(data, row -> false, row -> (int) treatment[row])
                .subsets(design.ties(), Measures.usual(endpoint), data.strata());
        MaxStatistic observed =
                MaxStatistic.of(new Subsets(model, List.of(data.markers().get(0)::get), design));
        int plain = plainCount(observed, 300, seed);
        assertThat(new PermutationTest(observed, 300, 0.05, seed).count(Execution.standard()))
                .isEqualTo(plain);
        assertThat(new PermutationTest(observed, 300, (plain + 1) / 301.0, seed).significant())
                .isTrue();
        assertThat(new PermutationTest(observed, 300, plain / 301.0, seed).significant())
                .isFalse();
    }

    @Test
    void lowValuesMirrorHighOnes() {
        ThresholdDesign design = B.withResampling(new Resampling(299, 40, 0));
        Analysis high = ENGINE.analyze(design, survival(LEVEL));
        Analysis low = ENGINE.analyze(
                design.withSearch(design.search().withDirection(List.of(CutoffSearch.Direction.LOW))),
                survival(column("v", i -> -LEVEL.get(i))));
        assertThat(low.rows()).isEqualTo(high.rows());
        assertThat(low.details(Threshold.class).cutoff().get(0).confLow())
                .isEqualTo(-high.details(Threshold.class).cutoff().get(0).confHigh());
        assertThat(conclusion(low)).contains("helps").contains("v < -");
    }

    @Test
    void harmIsNeverCalledBenefit() {
        Analysis analysis = ENGINE.analyze(B, survival(LEVEL).withTreatment(column("t", i -> 1 - TREATED.get(i))));
        assertThat(conclusion(analysis)).contains("harms");
        assertThat(conclusion(ENGINE.analyze(
                        B,
                        survival(LEVEL),
                        AnalysisOptions.defaults().withBenefit(AnalysisOptions.Benefit.LOWER),
                        ONE)))
                .contains("harms");
        assertThat(analysis.account().warns(Notice.Code.HARM)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(CutoffSearch.Join.class)
    void severalMarkersJoinTheirConditions(CutoffSearch.Join join) {
        CutoffSearch search = B.search()
                .withCutoffScale(CutoffSearch.Scale.VALUE)
                .withCutoffs(List.of(5.0, 10.0))
                .withJoin(join);
        for (Threshold.Candidate subset : ENGINE.analyze(B.withSearch(search), survival(LEVEL, OTHER))
                .details(Threshold.class)
                .profile()) {
            IntPredicate first = i -> LEVEL.get(i) > subset.cutoff();
            IntPredicate second = i -> OTHER.get(i) > subset.cutoff2();
            assertThat(subset.patients())
                    .isEqualTo(IntStream.range(0, 80)
                            .filter(join == CutoffSearch.Join.AND ? first.and(second) : first.or(second))
                            .count());
        }
    }

    @Test
    void gridsLeaveEnoughPatients() {
        TrialData ranks = survival(column("rank", i -> i + 1));
        Function<CutoffSearch, List<Threshold.Candidate>> tried = search -> ENGINE.analyze(B.withSearch(search), ranks)
                .details(Threshold.class)
                .profile();
        assertThat(tried.apply(B.search())).hasSize(72);
        assertThat(tried.apply(B.search().withCutoffs(List.of(0.0, 0.25, 0.9, 0.95))))
                .extracting(Threshold.Candidate::patients)
                .containsExactly(60, 8);
        assertThat(tried.apply(B.search().withMaxCutoffs(8)))
                .extracting(Threshold.Candidate::patients)
                .containsExactly(70, 60, 50, 40, 30, 20, 10);
        Analysis upper = ENGINE.analyze(B.withProcedure(ThresholdDesign.Procedure.A), ranks);
        assertThat(working(upper, "subsets tried").get(0)).isEqualTo(33);
    }

    @Test
    void formulasGiveThePapersEvents() {
        SizeOptions formula = SizeOptions.of(0.8).withMethod(SizeOptions.Method.FORMULA);
        ThresholdScenario quarter = ThresholdScenario.ofHazard(0.75, 0.4, 1);
        ToDoubleBiFunction<ThresholdDesign.Procedure, Scenario> events =
                (procedure, scenario) -> ENGINE.size(B.withProcedure(procedure), scenario, formula, ONE)
                        .rows()
                        .get(0)
                        .eventsExact();
        near(
                events.applyAsDouble(ThresholdDesign.Procedure.BROAD, quarter),
                64 * K80 / Math.pow(Math.log(0.4), 2),
                1e-6);
        near(
                events.applyAsDouble(
                        ThresholdDesign.Procedure.BROAD, quarter.withShape(ThresholdScenario.Shape.LINEAR)),
                256 * K80 / Math.pow(Math.log(0.4), 2),
                1e-6);
        near(events.applyAsDouble(ThresholdDesign.Procedure.B, quarter), 319.9878, 1e-3);
        near(
                events.applyAsDouble(
                        ThresholdDesign.Procedure.A, quarter.withCutoff(0).withHazardRatio(0.75)),
                405.175,
                1e-3);
        refused(
                () -> ENGINE.power(
                        B,
                        quarter,
                        PowerOptions.of(List.of(TrialSize.of(100))).withMethod(SizeOptions.Method.FORMULA),
                        ONE),
                "simulate it");
        refused(() -> ENGINE.size(B, quarter.withHazardRatio(1), 0.8), "zero");
    }

    @Test
    void aSimulatedSizeBracketsTheFormulaWhereThatIsRight() {
        Scenario scenario = NormalScenario.of(0.5, new ByMarker(1, 0));
        Size.Row row = ENGINE.size(
                        StratifiedDesign.defaults(),
                        scenario,
                        SizeOptions.of(0.8)
                                .withMethod(SizeOptions.Method.SIMULATION)
                                .withTrials(1000),
                        ONE)
                .rows()
                .get(0);
        near(row.nExact(), 16 * K80 + 2, row.nHigh() - row.nLow());
        assertThat(row.nHigh() - row.nLow()).isBetween(10, 25);
    }

    @Test
    void badInputNamesItsCause() {
        refused(() -> ENGINE.analyze(B, survival(column("v", i -> 3))), "is constant");
        refused(
                () -> ENGINE.size(
                        B.withSearch(B.search().withCutoffs(List.of(0.95))),
                        ThresholdScenario.ofHazard(0, 0.2, 1),
                        SizeOptions.of(0.8).withTrials(100),
                        ONE),
                "leaves `min_share`");
        refused(() -> ENGINE.analyze(B.withResampling(new Resampling(18, 0, 0)), survival(LEVEL)), "at least 19");

        refused(() -> ENGINE.analyze(B, survival(LEVEL).withTreatment(column("t", i -> 1))), "no control patients");
    }

    @Test
    void procedureAKeepsItsFirstStageWhenNoSubsetIsSmallEnough() {
        TrialData data = survival(column("grade", i -> i % 5 < 3 ? 1 : 0))
                .withOutcome(column("time", i -> i + 1 + 60 * TREATED.get(i)));
        assertThat(ENGINE.analyze(B.withProcedure(ThresholdDesign.Procedure.A), data)
                        .row(Claims.ANY)
                        .rejected())
                .isTrue();
    }

    @Test
    void procedureBTestsAllPatientsWhenNoSubsetIsLargeEnough() {
        Analysis analysis = ENGINE.analyze(B, survival(column("v", i -> i < 3 ? 1 : 0)));
        near(
                analysis.row(Claims.ANY).statistic(),
                Math.pow(analysis.row(Claims.OVERALL).statistic(), 2) + B.r(),
                1e-9);
        assertThat(analysis.account().statements()).anyMatch(statement -> statement.contains("`min_share`"));
    }

    /** For U = 3 and I = 4 the bounds are 14 log 1.75 - 6 and 6 - 2 log 4. */
    @Test
    void theBoundsAreAsByHand() {
        double lower = 14 * Math.log(1.75) - 6;
        double upper = 6 - 2 * Math.log(4);
        assertThat(DoubleStream.of(-1e-6, -5e-8, 1e-6).mapToObj(shift -> ChiSquareBounds.above(3, 4, lower + shift)))
                .containsExactly(true, false, false);
        assertThat(DoubleStream.of(-1e-6, 5e-8, 1e-6, 9).mapToObj(shift -> ChiSquareBounds.below(3, 4, upper + shift)))
                .containsExactly(false, false, true, true);
        assertThat(ChiSquareBounds.below(4, 4, 99)
                        || ChiSquareBounds.below(0, 1e-3, 99)
                        || ChiSquareBounds.above(1, 1e-3, 0))
                .isFalse();
    }

    /** The subset's treated patients have no event, and coxph's likelihood converges while a coefficient does not. */
    @Test
    void theEstimationModelSurvivesAnInfiniteCoefficient() {
        double[] events = column("ev", i -> TREATED.get(i) == 1 && LEVEL.get(i) > 14 ? 0 : EVENT.get(i))
                .toArray();
        TrialData data = TrialData.survival(TIME.toArray(), events, TREATED.toArray(), LEVEL.toArray());
        List<Threshold.Candidate> profile =
                ENGINE.analyze(JOINT, data).details(Threshold.class).profile();
        near(profile.get(14).logLikelihood(), -163.91286980, 1e-6);
        near(profile.get(15).logLikelihood(), -169.54579138, 1e-6);
        near(profile.get(26).logLikelihood(), -180.11039150, 1e-6);
    }

    @Test
    void patientsWithoutEveryMarkerAreCounted() {
        Analysis analysis = ENGINE.analyze(B, survival(LEVEL, column("w", i -> i < 4 ? Double.NaN : OTHER.get(i))));
        assertThat(analysis.patients().excluded()).containsExactly(new Exclusion("missing marker", 4));
    }
}
