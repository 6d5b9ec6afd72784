package org.markertrial.io.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Yaml;

/** A request's keys are the names of records' components. Plans and records hold them, so one may be added but not renamed. */
class RequestKeysTest {
    private static final Requests REQUESTS = new Requests(Engine.load());

    /** Each plan has the unknown key `zzzzzz` in one place, where the refusal lists the keys that are known. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            design: {type: strategy, zzzzzz: 1} | type unguided p_unguided p_treated marker_measured test alpha estimator \
            prevalence marginal_effect first_stage ties randomization monitoring
            design: {type: stratified, zzzzzz: 1} | type p_treated test alpha ties randomization monitoring
            design: {type: subgroup, zzzzzz: 1} | type procedure alpha alpha_positive p_treated monitoring unavailable \
            overall_test ties test randomization margin
            design: {type: mast, zzzzzz: 1} | type alpha alpha_positive p_treated monitoring unavailable overall_test \
            ties test randomization margin
            design: {type: threshold, zzzzzz: 1} | type procedure alpha alpha_overall r cutoffs cutoff_scale min_share \
            max_cutoffs direction join permutations bootstraps band_bootstraps p_treated monitoring ties randomization \
            cutoff_model
            design: {type: graph, zzzzzz: 1} | type hypotheses weights transitions alpha test look_back p_treated \
            monitoring randomization ties bands timed_by alphas unavailable overall_test arms
            design: {type: adaptive_enrichment, zzzzzz: 1} | type interim selection threshold intersection_test alpha \
            p_treated randomization ties stage1_events interim_maturity test monitoring
            resize: {zzzzzz: 1} | by power max zone claim std_error shares
            design: {type: adaptive_enrichment, threshold: {zzzzzz: 1}} | positive negative overall
            hypothesis: {zzzzzz: 1} | name endpoint bands monitoring guard at test arm margin
            monitoring: {zzzzzz: 1} | looks truncate inefficacy inefficacy_scale spending spending_parameter \
            inefficacy_spending inefficacy_parameter beta efficacy_at inefficacy_at information resize
            cut: {zzzzzz: 1} | events events_positive time follow_up max_time
            scenario: {type: binary, zzzzzz: 1} | type prior vary vary_together factors benefit prevalence sensitivity \
            specificity unavailable control treated delay accrual_rate accrual_breaks accrual_time follow_up dropout \
            censored_share time_unit annual_dropout
            scenario: {type: normal, zzzzzz: 1} | type prior vary vary_together factors benefit prevalence sensitivity \
            specificity unavailable effect sd control delay accrual_rate accrual_breaks accrual_time follow_up dropout \
            censored_share time_unit annual_dropout
            scenario: {type: survival, zzzzzz: 1} | type prior vary vary_together factors benefit prevalence sensitivity \
            specificity unavailable hazard_ratio control_median control_hazard accrual_rate accrual_breaks accrual_time \
            follow_up dropout censored_share time_unit annual_dropout hazard_breaks
            scenario: {type: threshold, zzzzzz: 1} | type prior vary vary_together factors benefit cutoff shape control treated \
            prognostic_ratio effect sd marker_slope hazard_ratio control_median control_hazard accrual_rate \
            accrual_breaks accrual_time follow_up dropout censored_share time_unit annual_dropout delay
            scenario: {type: bands, zzzzzz: 1} | type prior vary vary_together factors benefit share bands endpoints \
            correlation accrual_rate accrual_breaks accrual_time follow_up dropout time_unit annual_dropout
            design: mast, estimates: {zzzzzz: 1} | scale positive negative overall conf_level n
            design: mast, estimates: {positive: {zzzzzz: 1}} | estimate conf_low conf_high std_error
            """)
    void eachSectionHasItsKeys(String plan, String keys) {
        String operation = plan.contains("estimates") ? "analyze_summary" : "check";
        Map<String, Object> request = Yaml.read("{operation: " + operation + ", " + plan + "}", "The plan");
        assertThatThrownBy(() -> REQUESTS.run(request, null, Execution.standard()))
                .isInstanceOfSatisfying(
                        InvalidInputException.class,
                        refusal -> assertThat(Pattern.compile("`(\\w+)`")
                                        .matcher(refusal.getMessage())
                                        .results()
                                        .skip(1)
                                        .map(key -> key.group(1)))
                                .containsExactlyInAnyOrder(keys.split(" ")));
    }

    @Test
    void aPlanHasItsKeys() {
        assertThat(Options.KEYS).containsExactlyInAnyOrder("""
                format_version operation design designs scenario monitoring n events events_positive n_positive cut
                per_trial randomization power method trials seed objective p_unguided p_treated prevalence unavailable
                alpha_positive columns benefit sensitivity specificity look measure conf_level rmst_time estimates
                        data_cut landmarks resize
                interim effect claim results shared hypothesis selected design_names time_unit earlier_path
                earlier_data test""".split("\\s+"));
    }

    /** These are the keys that a record's request holds, although they are read by hand. */
    @Test
    void nestedValuesAreNotedUnderTheirKeys() {
        String plan = """
                {operation: check, randomization: permuted_blocks, monitoring: {looks: 0.5, inefficacy: 0},
                 design: {type: stratified, randomization: {type: minimization, by: sex}},
                 scenario: {type: binary, prevalence: 0.5, control: 0.2, treated: 0.4}}""";
        assertThat(REQUESTS.run(Yaml.read(plan, "The plan"), null, Execution.standard())
                        .request()
                        .toString())
                .contains(
                        "{type=permuted_blocks, size=[4], by=[]}",
                        "{type=minimization, by=[sex], p=0.8}",
                        "inefficacy={positive=[0.0], negative=[0.0]}",
                        "control={positive=0.2, negative=0.2}");
    }

    public record Rule(double power, @Nullable Integer maxSize) {}

    public record Settings(boolean lookBack, long trials, List<String> names, Rule resize) {}

    @Test
    void aNewRecordNeedsNoReader() {
        Fields fields = new Fields("settings", Yaml.read("{trials: 5, resize: {max_size: 300}}", "The plan"));
        assertThat(Binder.like(new Settings(true, 1, List.of(), new Rule(0.9, null)))
                        .readWhole(fields))
                .isEqualTo(new Settings(true, 5, List.of(), new Rule(0.9, 300)));
        assertThat(fields.resolved()).hasToString("{look_back=true, trials=5, resize={power=0.9, max_size=300}}");
    }
}
