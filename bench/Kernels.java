import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.api.Engine;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.Ties;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.impl.endpoint.survival.CoxModel;
import org.markertrial.impl.endpoint.survival.FourCellCox;
import org.markertrial.impl.endpoint.survival.SurvivalSample;
import org.markertrial.impl.endpoint.survival.TwoArmCox;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** Times each specialised Cox kernel against the general fitter, on the same models of 500 patients. */
public final class Kernels {
    private static final int N = 500;
    private static final TrialData DATA = Engine.load()
            .generate(ThresholdDesign.defaults(), ThresholdScenario.ofHazard(0.5, 0.6, 1), TrialSize.of(N), 1).data();
    private static final SurvivalSample SAMPLE = SurvivalSample.of(
            DATA,
            IntStream.range(0, N).toArray(),
            row -> Cells.cell(false, Band.UNKNOWN, DATA.treatment().get(row) == 1));

    private Kernels() {}

    public static void main(String[] arguments) {
        compare(
                "Two-arm kernel",
                () -> TwoArmCox.of(SAMPLE, SAMPLE.cell, Cells.ALL, Cells.TREATED, Ties.EFRON)
                        .logLikelihood(),
                () -> general(List.of(Kernels::treated)));
        List<byte[]> subsets =
                IntStream.range(10, 90).mapToObj(Kernels::abovePercentile).toList();
        int[] once = IntStream.range(0, N).map(i -> 1).toArray();
        FourCellCox kernel = new FourCellCox(SAMPLE, Ties.EFRON);
        compare(
                "Four-cell kernel, over 80 cut-offs",
                () -> subsets.stream()
                        .mapToDouble(inside -> kernel.fit(inside, once).logLikelihood())
                        .sum(),
                () -> subsets.stream()
                        .mapToDouble(inside ->
                                general(List.of(Kernels::treated, i -> inside[i], i -> inside[i] * treated(i))))
                        .sum());
    }

    private static double treated(int position) {
        return Cells.TREATED.flag(SAMPLE.cell[position]);
    }

    private static byte[] abovePercentile(int percentile) {
        byte[] inside = new byte[N];
        for (int i = 0; i < N; i++) {
            inside[i] = (byte) (100 * DATA.markers().get(0).get(SAMPLE.row[i]) > percentile ? 1 : 0);
        }
        return inside;
    }

    private static double general(List<IntToDoubleFunction> terms) {
        return new CoxModel(SAMPLE, terms, Ties.EFRON).fit().logLikelihood();
    }

    private static void compare(String name, DoubleSupplier kernel, DoubleSupplier general) {
        if (Math.abs(kernel.getAsDouble() - general.getAsDouble()) > 1e-5) {
            throw new IllegalStateException(name + " disagrees with the general fitter.");
        }
        System.out.printf("%s: %.1f times as fast as the general Cox fitter%n", name, rate(kernel) / rate(general));
    }

    /** The median number of runs in seven spells of 0.3 seconds. */
    private static double rate(DoubleSupplier work) {
        double[] runs = new double[7];
        for (int spell = 0; spell < runs.length; spell++) {
            for (long end = System.nanoTime() + 300_000_000; System.nanoTime() < end; ) {
                runs[spell] += work.getAsDouble() < 0 ? 1 : 0;
            }
        }
        Arrays.sort(runs);
        return runs[3];
    }
}
