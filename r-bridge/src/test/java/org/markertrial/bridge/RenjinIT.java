package org.markertrial.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineManager;
import org.junit.jupiter.api.Test;

/** Runs only under the profile `renjin`, which puts Renjin on the class path. */
class RenjinIT {
    @Test
    void theExampleRunsOnRenjin() throws Exception {
        ScriptEngine engine = new ScriptEngineManager().getEngineByName("Renjin");
        RenjinLoader.load(engine);
        engine.eval(Files.readString(Path.of("../examples/renjin.R")));
        assertThat(engine.eval("as.character(size$rows$n)").toString()).contains("150");
        assertThat(engine.eval("replay$verdict").toString()).contains("agrees");
    }
}
