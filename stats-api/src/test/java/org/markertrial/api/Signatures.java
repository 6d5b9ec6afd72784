package org.markertrial.api;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Lists the public types in a folder of classes, one line for each thing that a program can depend on. */
public final class Signatures {
    private Signatures() {}

    /** Prints the list that a release commits as {@code java.txt}. */
    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        of(Path.of(arguments[0])).forEach(System.out::println);
    }

    static List<String> of(Path classes) throws IOException, ReflectiveOperationException {
        List<String> names;
        try (Stream<Path> files = Files.walk(classes)) {
            names = files.map(file -> classes.relativize(file).toString().replaceAll("[/\\\\]", "."))
                    .filter(name -> name.endsWith(".class") && !name.matches(".*(\\.internal\\.|package-info).*"))
                    .map(name -> name.replaceAll("\\.class$", ""))
                    .toList();
        }
        List<String> lines = new ArrayList<>();
        for (String name : names) {
            Class<?> type = Class.forName(name);
            if (Modifier.isPublic(type.getModifiers())) {
                members(type).forEach(member -> lines.add(brief(name + ": " + member.replace(name + ".", ""))));
            }
        }
        return lines.stream().sorted().toList();
    }

    private static String brief(String line) {
        return line.replaceAll("org\\.markertrial\\.api\\.|java\\.lang\\.|java\\.util\\.|public ", "");
    }

    private static List<String> members(Class<?> type) throws IllegalAccessException {
        List<String> members = new ArrayList<>();
        members.add(type.isInterface() ? (type.isSealed() ? "sealed interface" : "open interface") : "class");
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .forEach(parent -> members.add("is a " + parent.getTypeName()));
        Stream.<Executable>concat(Arrays.stream(type.getConstructors()), Arrays.stream(type.getDeclaredMethods()))
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> !List.of("equals", "hashCode", "toString").contains(member.getName()))
                .forEach(member -> members.add(member.toGenericString()));
        for (var field : type.getFields()) {
            members.add(
                    field.get(null) instanceof Enum<?> constant && field.isEnumConstant()
                            ? "constant " + constant.ordinal() + " " + constant.name()
                            : field.toGenericString());
        }
        RecordComponent[] components = type.isRecord() ? type.getRecordComponents() : new RecordComponent[0];
        for (int i = 0; i < components.length; i++) {
            members.add("component " + i + " " + components[i].getName());
        }
        return members;
    }
}
