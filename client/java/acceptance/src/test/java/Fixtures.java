import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.paysched.client.Instances;
import com.paysched.v1.Algorithm;
import com.paysched.v1.Budget;
import com.paysched.v1.Instance;
import com.paysched.v1.SolveOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

final class Fixtures {
  static final Path REPOSITORY = Path.of(System.getProperty("repository"));
  static final Path PAPER = REPOSITORY.resolve("examples/paper.json");
  static final SolveOptions DEFAULTS = SolveOptions.newBuilder().setThreads(1).build();
  static final SolveOptions ENDLESS = tabu(1_000_000, 0);

  private Fixtures() {}

  static Instance paper() throws IOException {
    return Instances.read(PAPER);
  }

  static Budget iterations(int count) {
    return Budget.newBuilder().setIterations(count).build();
  }

  static SolveOptions tabu(int iterations, long seed) {
    return DEFAULTS.toBuilder()
        .setAlgorithm(Algorithm.ALGORITHM_TABU)
        .setBudget(iterations(iterations))
        .setSeed(seed)
        .build();
  }

  static <T extends Throwable> T failureOf(Future<?> future, Class<T> type) {
    return assertInstanceOf(type, assertThrows(ExecutionException.class, future::get).getCause());
  }

  /** Runs a program in a folder, and returns its standard output. */
  static String command(Path folder, String... arguments) throws Exception {
    Process process =
        new ProcessBuilder(arguments)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
