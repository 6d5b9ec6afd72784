package org.markertrial.io.request;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Setting;
import org.markertrial.io.tree.Trees;

/**
 * Reads a record of the API from one map of a request. Each component is read from its {@link Setting}'s key, in the way
 * that its type says, and noted as resolved. A default is noted too, unless it is null or an empty list.
 */
final class Binder<R> {
    private final Class<? extends R> type;
    private final @Nullable Object defaults;
    private final Set<String> required = new HashSet<>();
    private final Set<String> optional = new HashSet<>();
    private final Map<String, Function<Fields, @Nullable Object>> readers = new HashMap<>();

    private Binder(Class<? extends R> type, @Nullable Object defaults) {
        this.type = type;
        this.defaults = defaults;
    }

    /** A key that is absent takes its value in this record. */
    @SuppressWarnings("unchecked") // An R's class is R or a subclass of it.
    static <R> Binder<R> like(R defaults) {
        return new Binder<>((Class<? extends R>) defaults.getClass(), defaults);
    }

    /** For a record without defaults. A key that is absent gives null, or is refused if its component is primitive. */
    static <R> Binder<R> of(Class<R> type) {
        return new Binder<>(type, null);
    }

    /** These keys must be given, so their values among the defaults are only placeholders. */
    Binder<R> requiring(String... keys) {
        for (String key : keys) {
            required.add(known(key));
        }
        return this;
    }

    /** This key is null unless it is given, so its value among the defaults is only a placeholder. */
    Binder<R> optional(String key) {
        optional.add(known(key));
        return this;
    }

    /** Reads one key in a way of its own, whether it is given or not. */
    Binder<R> reading(String key, Function<Fields, @Nullable Object> reader) {
        readers.put(known(key), reader);
        return this;
    }

    /** Takes a value that has been read already. */
    Binder<R> with(String key, @Nullable Object value) {
        return reading(key, fields -> value);
    }

    private String known(String key) {
        if (!keys().contains(key)) {
            throw new IllegalArgumentException(type + " has no setting " + key);
        }
        return key;
    }

    List<String> keys() {
        return Setting.keys(type);
    }

    /** Reads a map that holds this record alone, and so refuses any other key. */
    R readWhole(Fields fields) {
        return read(fields.allowing(keys()));
    }

    /** Reads the list of such records that is under a key. */
    List<R> readRows(Fields fields, String key) {
        return fields.note(
                key,
                Trees.list(fields.raw(key)).stream()
                        .map(row -> readWhole(new Fields(key, row)))
                        .toList());
    }

    /** Reads the record's keys from among others. */
    R read(Fields fields) {
        return type.cast(record(fields, type, defaults));
    }

    private Object record(Fields fields, Class<?> record, @Nullable Object usual) {
        List<Class<?>> types = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (Setting setting : Setting.of(record)) {
            types.add(setting.type());
            Object own = usual == null || optional.contains(setting.key()) ? null : setting.valueIn(usual);
            values.add(component(fields, setting, own));
        }
        try {
            return record.getConstructor(types.toArray(new Class<?>[0])).newInstance(values.toArray());
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private @Nullable Object component(Fields fields, Setting setting, @Nullable Object usual) {
        String key = setting.key();
        if (setting.inLine()) {
            return record(fields, setting.type(), usual);
        }
        if (readers.containsKey(key)) {
            return readers.get(key).apply(fields);
        }
        if (fields.has(key)
                || required.contains(key)
                || (usual == null && setting.type().isPrimitive())) {
            fields.required(key);
            return setting.type() == List.class ? list(fields, setting) : value(fields, setting, usual);
        }
        return usual == null || Trees.list(usual).isEmpty() ? usual : fields.note(key, usual);
    }

    private static @Nullable Object value(Fields fields, Setting setting, @Nullable Object usual) {
        String key = setting.key();
        Class<?> kind = setting.type();
        if (kind == double.class || kind == Double.class) {
            return fields.number(key);
        } else if (kind == int.class || kind == Integer.class) {
            return fields.integer(key, 0);
        } else if (kind == long.class || kind == Long.class) {
            return fields.whole(key, 0);
        } else if (kind == boolean.class || kind == Boolean.class) {
            return fields.flag(key);
        } else if (kind == String.class) {
            return fields.text(key);
        } else if (kind.isEnum()) {
            return fields.note(key, Fields.toChoice(key, fields.raw(key), kind));
        } else if (kind == ByMarker.class) {
            return fields.byMarker(key);
        } else if (kind == SeriesByMarker.class) {
            return fields.series(key);
        } else if (kind == Bounds.class) {
            return fields.bounds(key);
        } else if (kind == Monitoring.class) {
            return MonitoringReader.read(fields.required(key));
        } else if (kind == TwoArmTest.class) {
            return fields.note(key, TestReader.read(fields.required(key)));
        } else if (kind == Randomization.class) {
            return Designs.randomization(fields.required(key));
        } else if (kind == AdaptiveEnrichmentDesign.Bars.class) {
            return Designs.bars(fields, key);
        } else if (kind == TrialSummary.Effect.class) {
            return Options.effect(fields, key);
        } else if (kind.isRecord()) {
            return new Binder<Object>(kind, usual).readWhole(fields.section(key));
        }
        throw new IllegalStateException("A request cannot give " + setting.field());
    }

    private static List<?> list(Fields fields, Setting setting) {
        String key = setting.key();
        Object item = ((ParameterizedType) setting.field().getGenericType()).getActualTypeArguments()[0];
        if (item == Double.class) {
            return fields.numbers(key);
        } else if (item == Integer.class) {
            return fields.integers(key);
        } else if (item == String.class) {
            return fields.texts(key);
        } else if (item == PrognosticFactor.class) {
            return Scenarios.factors(fields);
        } else if (item instanceof Class<?> kind && kind.isEnum()) {
            return fields.each(key, word -> Fields.toChoice(key, Fields.toText(key, word), kind));
        }
        throw new IllegalStateException("A request cannot give " + setting.field());
    }
}
