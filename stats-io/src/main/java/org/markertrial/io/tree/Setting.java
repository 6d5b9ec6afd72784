package org.markertrial.io.tree;

import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Result;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.Timeline;

/** One component of a record, and the key under which a tree holds it: its name in snake case. */
public record Setting(String key, Field field) {
    private static final Set<Class<?>> IN_LINE =
            Set.of(CutoffSearch.class, Resampling.class, Assay.class, Timeline.class);

    private static final ClassValue<List<Setting>> OF_RECORD = new ClassValue<>() {
        @Override
        protected List<Setting> computeValue(Class<?> type) {
            if (type.getPackage().equals(Result.class.getPackage())) {
                throw new IllegalArgumentException(type + " is a result, so the format package must write it.");
            }
            List<Setting> settings = new ArrayList<>();
            for (RecordComponent component : type.getRecordComponents()) {
                settings.add(new Setting(Words.snakeCase(component.getName()), declared(type, component.getName())));
            }
            return List.copyOf(settings);
        }
    };

    /** A record's components, in their order. */
    public static List<Setting> of(Class<?> type) {
        return OF_RECORD.get(type);
    }

    /** The keys of a record's tree, in their order. */
    public static List<String> keys(Class<?> type) {
        List<String> keys = new ArrayList<>();
        for (Setting setting : of(type)) {
            keys.addAll(setting.inLine() ? keys(setting.type()) : List.of(setting.key));
        }
        return keys;
    }

    /** Fields are read directly, as Java generates a class for each accessor that is called by reflection a few times. */
    private static Field declared(Class<?> type, String name) {
        try {
            Field field = type.getDeclaredField(name);
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException e) {
            throw new IllegalStateException(e);
        }
    }

    public Class<?> type() {
        return field.getType();
    }

    /** Whether it is a record whose keys stand beside its owner's, and not under its own key. */
    public boolean inLine() {
        return IN_LINE.contains(type());
    }

    public @Nullable Object valueIn(Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
