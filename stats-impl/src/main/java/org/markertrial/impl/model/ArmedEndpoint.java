package org.markertrial.impl.model;

import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.scenario.Endpoint;

/** An outcome of a trial with several experimental arms. Ask {@link #in} for whatever differs between them. */
public record ArmedEndpoint(List<String> arms, List<BandedEndpoint> each) implements EndpointModel {
    @Override
    public BandedEndpoint in(int arm) {
        return each.get(Math.max(1, arm) - 1);
    }

    private BandedEndpoint control(boolean treated) {
        if (treated) {
            throw new IllegalStateException("Each arm has its own treated patients");
        }
        return in(0);
    }

    @Override
    public String name() {
        return in(0).name();
    }

    @Override
    public Endpoint kind() {
        return in(0).kind();
    }

    @Override
    public AnalysisOptions.Benefit benefit() {
        return in(0).benefit();
    }

    @Override
    public String origin() {
        return in(0).origin();
    }

    @Override
    public double delay() {
        return in(0).delay();
    }

    @Override
    public double mean(double marker, boolean treated) {
        return control(treated).mean(marker, false);
    }

    @Override
    public double sd() {
        return in(0).sd();
    }

    @Override
    public Hazard hazard(double marker, boolean treated) {
        return control(treated).hazard(marker, false);
    }

    @Override
    public List<Double> hazardBreaks() {
        return in(0).hazardBreaks();
    }

    @Override
    public boolean proportional() {
        return each.stream().allMatch(BandedEndpoint::proportional);
    }

    @Override
    public ArmedEndpoint withEffect(NullEffect effect) {
        return new ArmedEndpoint(
                arms,
                IntStream.rangeClosed(1, each.size())
                        .mapToObj(
                                arm -> effect.arm() == 0 || effect.arm() == arm ? in(arm).withEffect(effect) : in(arm))
                        .toList());
    }
}
