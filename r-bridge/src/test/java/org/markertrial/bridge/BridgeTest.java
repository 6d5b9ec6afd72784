package org.markertrial.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import javax.script.ScriptEngine;
import org.junit.jupiter.api.Test;

class BridgeTest {
    @Test
    void theBridgeKeepsToWhatRenjinCarries() {
        Set<Class<?>> carried = Set.of(String.class, String[].class, double[].class);
        List<Method> methods = Arrays.stream(Bridge.class.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .toList();
        assertThat(methods).extracting(Method::getName).isNotEmpty().doesNotHaveDuplicates();
        assertThat(methods)
                .allMatch(method -> !Modifier.isStatic(method.getModifiers())
                        && carried.contains(method.getReturnType())
                        && carried.containsAll(List.of(method.getParameterTypes())));
        assertThat(Bridge.class.getConstructors())
                .singleElement()
                .matches(constructor -> constructor.getParameterCount() == 0);
    }

    @Test
    void aFailureComesBackAsData() {
        Bridge bridge = new Bridge();
        bridge.start(
                "{\"task\": \"run\", \"request\": {\"operation\": \"check\", \"design\": {\"type\": \"mast\", \"alpha\": 0}}}",
                new double[] {2});
        while (bridge.poll()[0] == 0) {
            Thread.onSpinWait();
        }
        assertThat(bridge.texts())
                .containsExactly(
                        "list",
                        "",
                        "text",
                        "error",
                        "`alpha` is 2, but must be at least 1e-8 and below 0.5.",
                        "argument",
                        "alpha");
        assertThat(bridge.numbers()).containsExactly(9, 1, 2, 2, 3, 4, 1, 3, 6, 1, 5, 7);
    }

    @Test
    void theLoaderHandsEveryRSourceToTheEngine() throws Exception {
        List<String> evaluated = new ArrayList<>();
        RenjinLoader.load((ScriptEngine) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ScriptEngine.class},
                (proxy, method, arguments) -> evaluated.add((String) arguments[0])));
        List<String> sources = new ArrayList<>();
        for (File file : new File("markertrial/R").listFiles()) {
            sources.add(Files.readString(file.toPath()));
        }
        assertThat(evaluated).singleElement().asString().contains(sources);
    }
}
