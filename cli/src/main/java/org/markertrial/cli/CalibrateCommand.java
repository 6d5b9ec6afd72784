package org.markertrial.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.markertrial.io.request.Document;
import org.markertrial.validation.calibration.Calibration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the calibration sweep. */
@Command(description = "Check default sizes, powers and levels against long simulations, in random settings.")
final class CalibrateCommand implements Callable<Integer> {
    @Option(
            names = "--settings",
            paramLabel = "N",
            description = "Settings to draw (default: 1000, which takes hours on two cores).")
    int settings = Calibration.defaults().settings();

    @Option(names = "--trials", paramLabel = "T", description = "Trials behind each true figure (default: 100000).")
    long trials = Calibration.defaults().trials();

    @Option(names = "--most-patients", paramLabel = "N", description = "About the largest trial (default: 50000).")
    int mostPatients = Calibration.defaults().mostPatients();

    @Option(names = "--seed", paramLabel = "SEED", description = "The seed of the settings (default: 1).")
    long seed = Calibration.defaults().seed();

    @Mixin
    Output output = new Output();

    private final Terminal terminal;

    CalibrateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        output.prepare(List.of());
        Calibration sweep = new Calibration(settings, trials, mostPatients, seed);
        Document calibration = terminal.run(output.threads, execution -> sweep.run(terminal.engine(), execution));
        return output.deliverUnrecorded(terminal, calibration, Calibration.sections(calibration));
    }
}
