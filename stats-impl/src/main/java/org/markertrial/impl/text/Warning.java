package org.markertrial.impl.text;

import org.markertrial.api.result.Notice;

/** A reason why a result may mislead. */
public sealed interface Warning
        permits Warning.Verbatim,
                Warning.OnEndpoint,
                Warning.InStage,
                Warning.InDesign,
                Warning.OfOptimum,
                Caution,
                PlanWarning,
                DataWarning {
    Notice notice();

    /** One that a part of the result has given already. */
    record Verbatim(Notice notice) implements Warning {}

    /** One of a graph's endpoints has it, and another does not. */
    record OnEndpoint(String endpoint, Notice given) implements Warning {
        @Override
        public Notice notice() {
            return new Notice(given.code(), endpoint + ": " + given.message());
        }
    }

    /** One stage of adaptive enrichment has it. */
    record InStage(int stage, Notice given) implements Warning {
        @Override
        public Notice notice() {
            return new Notice(given.code(), "In stage " + stage + ": " + given.message());
        }
    }

    /** One design of a comparison has it. */
    record InDesign(String design, Notice given) implements Warning {
        @Override
        public Notice notice() {
            return new Notice(given.code(), "In `" + design + "`: " + given.message());
        }
    }

    /** The optimal design's formula has it. */
    record OfOptimum(Notice given) implements Warning {
        @Override
        public Notice notice() {
            return new Notice(
                    given.code(),
                    "The optimum is chosen by the formula, so size the chosen design afresh. " + given.message());
        }
    }
}
