package org.markertrial.io.format;

import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.WorstCase;

/** Writes a design's boundaries, its worst case and its optimum. */
final class DesignFormat {
    private DesignFormat() {}

    static Entries boundaries(Boundaries boundaries) {
        return ResultFormat.start("boundaries", boundaries.design(), boundaries.account())
                .table("rows", boundaries.rows(), DesignFormat::boundary);
    }

    private static Entries boundary(Boundaries.Row row) {
        return new Entries()
                .put("group", row.group())
                .put("look", row.look())
                .put("information", row.information())
                .put("z", row.z())
                .put("p_value", row.pValue())
                .put("alpha_spent", row.alphaSpent())
                .put("effect", row.effect())
                .put("inefficacy_z", row.inefficacyZ())
                .put("inefficacy_effect", row.inefficacyEffect())
                .graphClaim(row.graph() == null ? null : row.group())
                .inLine(row.graph(), DesignFormat::holding);
    }

    private static Entries holding(Boundaries.Holding row) {
        return new Entries().put("weight", row.weight()).put("intersection", row.intersection());
    }

    static Entries worstCase(WorstCase worst) {
        return ResultFormat.start("worst_case", worst.design(), worst.account())
                .table("rows", worst.rows(), DesignFormat::worstRow)
                .put("smallest_alpha_positive", worst.smallestAlphaPositive())
                .table("regions", worst.regions(), DesignFormat::region);
    }

    private static Entries worstRow(WorstCase.Row row) {
        return new Entries()
                .put("alpha_positive", row.alphaPositive())
                .put("error_rate", row.errorRate())
                .put("controlled", row.controlled())
                .put("prevalence", row.prevalence())
                .put("mean_z_positive", row.meanZPositive());
    }

    private static Entries region(WorstCase.Region row) {
        return new Entries()
                .put("region", row.region())
                .put("positive", row.positive())
                .put("negative", row.negative())
                .put("z_positive", row.zPositive())
                .put("z_negative", row.zNegative());
    }

    static Entries graphWorstCase(GraphWorstCase worst) {
        return ResultFormat.start("graph_worst_case", worst.design(), worst.account())
                .table("rows", worst.rows(), DesignFormat::graphWorstRow)
                .table("bands", worst.bands(), PlanningFormat::band);
    }

    private static Entries graphWorstRow(GraphWorstCase.Row row) {
        return new Entries()
                .put("band", row.band())
                .put("endpoint", row.endpoint())
                .arm(row.arm())
                .put("error_rate", row.errorRate())
                .put("controlled", row.controlled());
    }

    static Entries optimum(Optimum optimum) {
        return ResultFormat.start("optimum", optimum.design(), optimum.account())
                .table("rows", optimum.rows(), DesignFormat::optimumRow)
                .table("surface", optimum.surface(), DesignFormat::point)
                .table("weights", optimum.weights(), DesignFormat::weight)
                .table("bands", optimum.bands(), PlanningFormat::band);
    }

    private static Entries optimumRow(Optimum.Row row) {
        return new Entries()
                .put("allocation", row.allocation())
                .put("p_unguided", row.pUnguided())
                .put("p_treated", row.pTreated())
                .put("n_exact", row.nExact())
                .put("n", row.n())
                .put("power", row.power())
                .put("responders", row.responders())
                .inLine(row.enrichment(), DesignFormat::tuning);
    }

    private static Entries point(Optimum.Point row) {
        return new Entries()
                .put("p_unguided", row.pUnguided())
                .put("p_treated", row.pTreated())
                .put("power", row.power())
                .inLine(row.enrichment(), DesignFormat::tuning);
    }

    private static Entries tuning(Optimum.Tuning row) {
        return new Entries()
                .put("interim", row.interim())
                .put("bar_positive", row.barPositive())
                .put("bar_negative", row.barNegative())
                .put("bar_overall", row.barOverall())
                .put("if_only_positives", row.ifOnlyPositives())
                .put("if_all_gain", row.ifAllGain())
                .put("stop_if_none", row.stopIfNone());
    }

    private static Entries weight(Optimum.Weight row) {
        return new Entries()
                .put("claim", row.claim())
                .put("given_weight", row.givenWeight())
                .put("weight", row.weight())
                .put("given_power", row.givenPower())
                .put("power", row.power());
    }
}
