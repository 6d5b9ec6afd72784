package org.markertrial.cli;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Shard;
import org.markertrial.api.internal.Require;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Shards;
import org.markertrial.io.tree.Trees;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that take a design and a scenario. */
final class PlanningCommands {
    private PlanningCommands() {}

    /** The flag that chooses how sizes and powers are found. */
    static final class Method {
        @Option(
                names = "--method",
                paramLabel = "auto|formula|moments|simulation",
                description = "How to find sizes and powers (default: auto, the formula unless it fails its check).")
        @Nullable
        String name;
    }

    /** The flag for the trials behind a simulated size or power. */
    static final class Trials {
        @Option(
                names = "--trials",
                paramLabel = "T",
                description = "Trials behind a simulated figure (default: 10000).")
        @Nullable
        String count;
    }

    /** The flag for the claims that a design is planned for. */
    static final class Claims {
        @Option(
                names = "--claim",
                split = ",",
                paramLabel = "NAME",
                description =
                        "For a graph, the hypotheses that must all be rejected, or any, or every. For adaptive enrichment: positive, overall or any.")
        @Nullable
        List<String> names;
    }

    /** Work that can be split into shards. */
    abstract static class Divisible extends PlanCommand {
        @Option(names = "--shard", paramLabel = "I/N", description = "Do part I of N, and print it for `merge`.")
        @Nullable
        String shard;

        Divisible(Terminal terminal, Operation operation) {
            super(terminal, operation);
        }

        @Override
        int run(Map<String, Object> request) {
            if (shard == null) {
                return super.run(request);
            }
            Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(shard);
            Require.that(parts.matches(), "shard", "`--shard` is " + Trees.show(shard) + ", but must look like 3/10.");
            Require.that(
                    !output.saves() && output.format != Output.Format.CSV,
                    "shard",
                    "A shard is no result yet: give `--audit`, `--report` and `--format` to `merge`.");
            Shard part = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
            String text = terminal.run(
                    output.threads, execution -> new Shards(terminal.engine()).run(request, part, execution));
            terminal.out().print(text);
            return 0;
        }
    }

    @Command(description = "Find the patients and events that a design needs.")
    static final class SizeCommand extends Divisible {
        @Option(
                names = "--power",
                split = ",",
                paramLabel = "P",
                description = "The power wanted (default: 0.8); several give a curve.")
        @Nullable
        List<String> power;

        @Mixin
        Method method = new Method();

        @Mixin
        Trials trials = new Trials();

        @Mixin
        Claims claims = new Claims();

        SizeCommand(Terminal terminal) {
            super(terminal, Operation.SIZE);
        }

        @Override
        void override(Map<String, Object> request) {
            set(request, "power", power);
            set(request, "method", method.name);
            set(request, "claim", claims.names);
            set(request, "trials", trials.count);
        }
    }

    @Command(description = "Compute the chance of each claim.")
    static final class PowerCommand extends Divisible {
        @Mixin
        SizeFlags sizes = new SizeFlags();

        @Mixin
        Method method = new Method();

        @Mixin
        Trials trials = new Trials();

        PowerCommand(Terminal terminal) {
            super(terminal, Operation.POWER);
        }

        @Override
        void override(Map<String, Object> request) {
            sizes.override(request);
            set(request, "method", method.name);
            set(request, "trials", trials.count);
        }
    }

    @Command(description = "Simulate trials, and count their claims.")
    static final class Simulate extends Divisible {
        @Mixin
        SizeFlags sizes = new SizeFlags();

        @Mixin
        Trials trials = new Trials();

        @Option(
                names = "--per-trial",
                description = "Keep a row for each trial, look and claim; `--format csv` then prints those.")
        boolean perTrial;

        Simulate(Terminal terminal) {
            super(terminal, Operation.SIMULATE);
        }

        @Override
        void override(Map<String, Object> request) {
            sizes.override(request);
            set(request, "trials", trials.count);
            set(request, "per_trial", perTrial ? true : null);
        }
    }

    @Command(description = "Set designs side by side: the plan's `designs`, or all that apply.")
    static final class Compare extends Divisible {
        @Option(names = "--n", split = ",", paramLabel = "N", description = "Compare power at this size.")
        @Nullable
        List<String> n;

        @Option(
                names = "--power",
                split = ",",
                paramLabel = "P",
                description = "Compare sizes at this power (default: 0.8).")
        @Nullable
        List<String> power;

        @Option(
                names = "--trials",
                paramLabel = "T",
                description = "Trials behind each false-positive rate (default: 10000; 0 for none).")
        @Nullable
        String trials;

        @Mixin
        Method method = new Method();

        Compare(Terminal terminal) {
            super(terminal, Operation.COMPARE);
        }

        @Override
        void override(Map<String, Object> request) {
            Require.that(n == null || power == null, "n", "Give `--n` or `--power`, not both.");
            set(request, "n", n, "power");
            set(request, "power", power, "n");
            set(request, "method", method.name);
            set(request, "trials", trials);
        }
    }

    @Command(description = "Find the best allocation ratios, a graph's weights, or an interim look's timing and bars.")
    static final class Optimize extends PlanCommand {
        @Option(names = "--n", paramLabel = "N", description = "The trial's size.")
        @Nullable
        String n;

        @Option(names = "--power", paramLabel = "P", description = "The power to size for, or to keep (default: 0.8).")
        @Nullable
        String power;

        @Option(
                names = "--objective",
                paramLabel = "power|responders",
                description = "What to maximise (default: power).")
        @Nullable
        String objective;

        @Option(
                names = "--p-unguided",
                split = ",",
                paramLabel = "BOUND",
                description = "Lower and upper bound on the unguided share.")
        @Nullable
        List<String> unguided;

        @Option(
                names = "--p-treated",
                split = ",",
                paramLabel = "BOUND",
                description = "Lower and upper bound on the treated share.")
        @Nullable
        List<String> treated;

        @Mixin
        Claims claims = new Claims();

        Optimize(Terminal terminal) {
            super(terminal, Operation.OPTIMIZE);
        }

        @Override
        void override(Map<String, Object> request) {
            set(request, "n", n);
            set(request, "power", power);
            set(request, "objective", objective);
            set(request, "claim", claims.names);
            set(request, "p_unguided", unguided);
            set(request, "p_treated", treated);
        }
    }

    /** A command whose only flags are the size. */
    abstract static class Sized extends PlanCommand {
        @Mixin
        SizeFlags sizes = new SizeFlags();

        Sized(Terminal terminal, Operation operation) {
            super(terminal, operation);
        }

        @Override
        void override(Map<String, Object> request) {
            sizes.override(request);
        }
    }

    @Command(description = "Generate one trial's patients, as CSV.")
    static final class Generate extends Sized {
        Generate(Terminal terminal) {
            super(terminal, Operation.GENERATE);
        }
    }

    @Command(description = "Show the boundaries of a monitored design or a graph.")
    static final class BoundariesCommand extends Sized {
        BoundariesCommand(Terminal terminal) {
            super(terminal, Operation.BOUNDARIES);
        }
    }

    @Command(description = "Find the worst-case chance of a false claim in marker-negative patients, or in each band.")
    static final class WorstCaseCommand extends PlanCommand {
        @Option(
                names = "--prevalence",
                split = ",",
                paramLabel = "BOUND",
                description = "The range of prevalence (default: 0,1).")
        @Nullable
        List<String> prevalence;

        @Option(names = "--unavailable", paramLabel = "SHARE", description = "The share of patients without a marker.")
        @Nullable
        String unavailable;

        @Option(
                names = "--alpha-positive",
                split = ",",
                paramLabel = "LEVEL",
                description = "Levels to try in place of the design's.")
        @Nullable
        List<String> alphaPositive;

        WorstCaseCommand(Terminal terminal) {
            super(terminal, Operation.WORST_CASE);
        }

        @Override
        void override(Map<String, Object> request) {
            set(request, "prevalence", prevalence);
            set(request, "unavailable", unavailable);
            set(request, "alpha_positive", alphaPositive);
        }
    }
}
