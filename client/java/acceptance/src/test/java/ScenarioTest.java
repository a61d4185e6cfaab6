import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.util.JsonFormat;
import com.paysched.client.PayschedClient;
import com.paysched.client.ValidationException;
import com.paysched.v1.Progress;
import com.paysched.v1.Result;
import com.paysched.v1.StopReason;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The installed jar against the real server. */
class ScenarioTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRunIsWatchedAndSteeredAcrossARestart(boolean kill) throws Exception {
    try (var server = new RealServer(folder, "--lease", "1s");
        var client = PayschedClient.connect(server.address)) {
      var instance = Fixtures.paper();
      var run = client.submit(instance, Fixtures.ENDLESS);
      var sequences = new CopyOnWriteArrayList<Long>();
      var messages = new LinkedBlockingQueue<Progress>();
      var future =
          run.watch(
              progress -> {
                sequences.add(progress.getSequence());
                messages.add(progress);
              });
      first(messages, Progress::hasPlan);

      var raised = Fixtures.iterations(2_000_000);
      assertEquals(2_000_000, run.setBudget(raised).getOptions().getBudget().getIterations());
      first(messages, p -> p.getBudget().getIterations() == 2_000_000);

      server.restart(kill);
      int reached = run.get().getProgress().getIteration();
      messages.clear();
      var later = first(messages, p -> p.getIteration() > reached);
      assertEquals(2_000_000, later.getBudget().getIterations());

      var result = run.cancel();
      assertEquals(result, future.get());
      assertEquals(StopReason.STOP_REASON_CANCELLED, result.getStopReason());

      assertEquals(List.copyOf(new TreeSet<>(sequences)), sequences);
      run.watch(p -> assertTrue(!p.hasPlan() || sequences.contains(p.getSequence()))).get();

      var evaluation = client.evaluate(instance, result.getPlan());
      assertEquals(5, result.getPlan().getPaymentsCount());
      assertEquals(List.of(), evaluation.getViolationsList());
      assertEquals(result.getPlan().getClientNpv(), evaluation.getClientNpv(), 1e-6);

      var bad = instance.toBuilder();
      bad.getTermsBuilder().setPaymentRatio(2);
      bad.getActivitiesBuilder(3).clearModes();
      var error =
          assertThrows(
              ValidationException.class, () -> client.submit(bad.build(), Fixtures.DEFAULTS));
      assertEquals(
          Set.of("instance.activities[3].modes", "instance.terms.payment_ratio"),
          error.violations().stream().map(v -> v.field()).collect(Collectors.toSet()));
    }
  }

  /** The Python tests make the same comparison, so all three languages agree. */
  @Test
  void aSeedGivesTheSameResultAsInGo() throws Exception {
    try (var server = new RealServer(folder);
        var client = PayschedClient.connect(server.address)) {
      Files.copy(Fixtures.PAPER, folder.resolve("paper.json"));
      String solve = "paysched solve paper.json --algorithm=tabu --iterations=20 --threads=1";
      String line = solve + " --seed=7 --json --server=" + server.address;
      var inGo = Result.newBuilder();
      JsonFormat.parser().merge(Fixtures.command(folder, line.split(" ")), inGo);

      var same = client.solve(Fixtures.paper(), Fixtures.tabu(20, 7)).get();
      var other = client.solve(Fixtures.paper(), Fixtures.tabu(20, 8)).get();
      assertEquals(inGo.clearElapsed().build(), same.toBuilder().clearElapsed().build());
      assertNotEquals(same.getPlan(), other.getPlan());
    }
  }

  /** Its project has the versions of gRPC and protobuf that the client itself asks for. */
  @Test
  @Tag("example")
  void theExamplesInTheManualRun() throws Exception {
    Path examples = Fixtures.REPOSITORY.resolve("examples");
    String manual = Files.readString(Fixtures.REPOSITORY.resolve("docs/java.md"));
    Files.createDirectories(folder.resolve("src/main/java"));
    for (String name : List.of("Propose", "Solve", "Contract")) {
      String file = "src/main/java/" + name + ".java";
      Files.copy(examples.resolve("java").resolve(file), folder.resolve(file));
    }
    assertTrue(manual.contains(Files.readString(folder.resolve("src/main/java/Propose.java"))));
    Files.copy(examples.resolve("school.csv"), folder.resolve("school.csv"));
    Files.copy(examples.resolve("java/pom.xml"), folder.resolve("pom.xml"));
    Files.copy(Fixtures.PAPER, folder.resolve("paper.json"));
    Files.copy(examples.resolve("warehouse.csv"), folder.resolve("site.csv"));
    try (var server = new RealServer(folder)) {
      String arguments = "-Dexec.args=paper.json " + server.address;
      String printed = Fixtures.command(folder, "mvn", "-q", "compile", "exec:java", arguments);
      assertTrue(printed.contains("STATUS_OPTIMAL"), printed);
      assertEquals(5, printed.lines().filter(line -> line.startsWith("pay ")).count());

      arguments = "-Dexec.args=site.csv " + server.address;
      printed = Fixtures.command(folder, "mvn", "-q", "exec:java", "-Dexample=Contract", arguments);
      long payments = printed.lines().filter(line -> line.matches("\\d{4}-\\d\\d-.*")).count();
      assertEquals(7, payments, printed); // With the advance and the late retention.
      assertTrue(Files.size(folder.resolve("schedule.xlsx")) > 0);

      arguments = "-Dexec.args=school.csv " + server.address + " 4";
      printed = Fixtures.command(folder, "mvn", "-q", "exec:java", "-Dexample=Propose", arguments);
      assertTrue(printed.lines().filter(line -> line.startsWith("price ")).count() > 1, printed);
      assertTrue(Files.size(folder.resolve("contract.xlsx")) > 0);
    }
  }

  @Test
  void theJarHasTheProductsVersion() throws Exception {
    String version = Files.readString(Fixtures.REPOSITORY.resolve("internal/version/VERSION"));
    assertEquals(version.strip(), PayschedClient.class.getPackage().getImplementationVersion());
  }

  @Test
  void theJarIsInstalledWithItsSourcesAndJavadoc() throws Exception {
    var location = PayschedClient.class.getProtectionDomain().getCodeSource().getLocation();
    String stem = Path.of(location.toURI()).toString().replaceFirst("\\.jar$", "");
    try (var sources = new JarFile(stem + "-sources.jar");
        var javadoc = new JarFile(stem + "-javadoc.jar")) {
      assertNotNull(sources.getEntry("com/paysched/v1/Plan.java"));
      assertNotNull(javadoc.getEntry("com/paysched/client/PayschedClient.html"));
    }
  }

  private static Progress first(BlockingQueue<Progress> messages, Predicate<Progress> condition)
      throws InterruptedException {
    while (true) {
      Progress progress = messages.take();
      if (condition.test(progress)) {
        return progress;
      }
    }
  }
}
