package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;

/**
 * The asymptotic model of a trial with a binary or normal outcome. Its {@link #patients} are those whose outcome is known.
 *
 * @param population those of the {@code randomised} whose outcome is due, who are the share {@code due} of them
 * @param time that of the analysis; null if the trial has no calendar
 */
public record ResponseAsymptotics(
        Population population,
        Population randomised,
        double n,
        double due,
        @Nullable Double time,
        boolean byMoments) implements AsymptoticModel {
    /** When every outcome is due. */
    public ResponseAsymptotics(Population population, double n, boolean byMoments) {
        this(population, population, n, 1, timeOf(population, n, 1), byMoments);
    }

    private ResponseAsymptotics(Population all, double n, double due, @Nullable Double time, boolean byMoments) {
        this(due == 0 || due == 1 ? all : all.first(due), all, n, due, time, byMoments);
    }

    /** When the outcomes of a share of the patients are due. */
    private static @Nullable Double timeOf(Population all, double n, double due) {
        if (!all.scenario().dated()) {
            return null;
        }
        Accrual accrual = new Accrual(all, n);
        return all.scenario().first().delay() + (due == 1 ? accrual.end() : accrual.entryOf(n * all.screenedFor(due)));
    }

    /** At a calendar time. */
    public static ResponseAsymptotics at(Population all, double n, double time, boolean byMoments) {
        double delay = all.scenario().first().delay();
        Accrual accrual = new Accrual(all, n);
        double screened = time < delay ? 0 : time >= accrual.end() + delay ? 1 : accrual.entered(time - delay);
        double due =
                all.hasQuotas() && screened < 1 ? all.total(Cells.ALL, kind -> all.entered(kind, screened)) : screened;
        return new ResponseAsymptotics(all, n, due, time, byMoments);
    }

    @Override
    public double patients(Cells cells) {
        return n * due * population.scenario().retained() * population.share(cells);
    }

    @Override
    public double enrolled(Cells cells) {
        if (time == null) {
            return n * due * population.share(cells);
        }
        double screened = new Accrual(randomised, n).entered(time);
        return n * randomised.total(cells, kind -> randomised.entered(kind, screened));
    }

    /** The patients who have entered, and whose outcome is not yet due. */
    public double awaiting(Cells cells) {
        return Math.max(0, enrolled(cells) - n * due * population.share(cells));
    }

    @Override
    public @Nullable Double duration() {
        return time == null || time.isInfinite() ? null : time;
    }

    @Override
    public ResponseAsymptotics compared(int arm) {
        return new ResponseAsymptotics(population.compared(arm), randomised.compared(arm), n, due, time, byMoments);
    }

    @Override
    public ResponseAsymptotics withMoments() {
        return new ResponseAsymptotics(population, randomised, n, due, time, true);
    }

    private double meanOf(Population.Kind kind, double effect) {
        return population
                .factors()
                .shift(population.scenario().first().in(kind.arm()).mean(kind.marker(), kind.treated()), effect);
    }

    /** The mean, over some cells' patients in one stratum, of a function of a patient's own mean. */
    private double average(Cells cells, Factors.Stratum stratum, DoubleUnaryOperator function) {
        return population.total(cells, kind -> stratum.average(effect -> function.applyAsDouble(meanOf(kind, effect))))
                / population.share(cells);
    }

    private double overStrata(ToDoubleFunction<Factors.Stratum> value) {
        double sum = 0;
        for (Factors.Stratum stratum : population.factors().distinctStrata()) {
            sum += stratum.share() * value.applyAsDouble(stratum);
        }
        return sum;
    }

    @Override
    public double mean(Cells cells) {
        return overStrata(stratum -> average(cells, stratum, own -> own));
    }

    /** Within the strata of the analysis. */
    @Override
    public double variance(Cells cells) {
        return overStrata(stratum -> {
            double mean = average(cells, stratum, own -> own);
            return !binary()
                    ? Math.pow(population.scenario().first().sd(), 2)
                            + average(cells, stratum, own -> (own - mean) * (own - mean))
                    : Math.max(0, mean * (1 - mean));
        });
    }

    @Override
    public AsymptoticModel atLook(double look) {
        return look == 1
                ? this
                : new ResponseAsymptotics(randomised, n, due * look, timeOf(randomised, n, due * look), byMoments);
    }

    @Override
    public double fractionAt(double look, Cells cells) {
        return population.hasQuotas() ? AsymptoticModel.super.fractionAt(look, cells) : look;
    }

    @Override
    public AsymptoticModel under(TrialModel truth) {
        return new ResponseAsymptotics(randomised.under(truth), n, due, time, byMoments);
    }

    @Override
    public double benefit(Cells cells) {
        return mean(cells.treated()) - mean(cells.control());
    }

    @Override
    public double information(Cells cells) {
        return 1 / benefitVariance(cells);
    }

    @Override
    public Score score(List<Band> strata, double nullValue) {
        Score sum = Score.NONE;
        for (Band group : strata) {
            Cells cells = group.cells();
            double weight = weight(cells);
            sum = sum.plus(new Score(
                    weight * (benefit(cells) - nullValue),
                    !binary()
                            ? varianceOfMeans(cells)
                            : nullValue == 0
                                    ? weight * variance(cells)
                                    : weight * weight * varianceAt(cells, nullValue),
                    weight * weight * benefitVariance(cells)));
        }
        return byMoments ? sum.plus(new Score(0, 0, varianceOfWeights(strata, sum.mean(), nullValue))) : sum;
    }

    /** The variance of a risk difference, at the rates that differ by a margin and are nearest to those expected. */
    private double varianceAt(Cells cells, double nullValue) {
        double treated = patients(cells.treated());
        double control = patients(cells.control());
        return overStrata(stratum -> new BinomialContrast(
                        new FourfoldTable(
                                treated, treated * Math.min(1, average(cells.treated(), stratum, own -> own)),
                                control, control * Math.min(1, average(cells.control(), stratum, own -> own))),
                        nullValue)
                .nullVariance());
    }

    /** What the strata's random weights add to the variance of the score, where their effects differ. */
    private double varianceOfWeights(List<Band> strata, double score, double nullValue) {
        double common = score
                / strata.stream().mapToDouble(group -> weight(group.cells())).sum();
        double sum = 0;
        for (Band group : strata) {
            Cells cells = group.cells();
            double treated = patients(cells.treated()) / patients(cells);
            // The squared coefficient of variation of the weight.
            double spread = (1 / (treated * (1 - treated)) - 3) / patients(cells);
            double deviation = weight(cells) * (benefit(cells) - nullValue - common);
            sum += spread * deviation * deviation;
        }
        return sum;
    }

    private boolean binary() {
        return population.scenario().endpoint() == Endpoint.BINARY;
    }

    /** Mantel and Haenszel's weight of a stratum's difference, which is also that of a linear model. */
    private double weight(Cells cells) {
        return patients(cells.treated()) * patients(cells.control()) / patients(cells);
    }

    /** The variance that the t test gives a weighted difference. It pools the arms' own, which an imperfect assay makes unequal. */
    private double varianceOfMeans(Cells cells) {
        double pooled = (patients(cells.treated()) * variance(cells.treated())
                        + patients(cells.control()) * variance(cells.control()))
                / patients(cells);
        return weight(cells) * (byMoments ? pooled : weight(cells) * benefitVariance(cells));
    }

    @Override
    public Score pooled(double nullValue) {
        return score(List.of(Band.UNKNOWN), nullValue);
    }

    @Override
    public Score strategies(double nullValue, boolean byBand) {
        LinearContrast contrast = LinearContrast.strategies(nullValue);
        if (!byBand) {
            return Score.unit(contrast.drift(this));
        }
        double variance = contrast.variance(
                this::mean,
                arm -> bands().stream()
                                .mapToDouble(band -> population.share(band.cells()) * variance(arm.and(band.cells())))
                                .sum()
                        / patients(arm));
        return Score.unit((contrast.value(this::mean) - nullValue) / Math.sqrt(variance));
    }

    @Override
    public double informative(Cells cells) {
        return patients(cells) * (binary() ? Math.min(mean(cells), 1 - mean(cells)) : 1);
    }
}
