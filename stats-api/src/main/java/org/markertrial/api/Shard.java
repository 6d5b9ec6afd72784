package org.markertrial.api;

import org.markertrial.api.internal.Require;

/** Part {@code index} of {@code count} parts of a simulation, counted from 1. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(1, 1);

    public Shard {
        Require.between("shards", count, 1, 1000);
        Require.between("shard", index, 1, count);
    }
}
