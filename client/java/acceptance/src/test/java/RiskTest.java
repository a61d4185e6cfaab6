import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import com.paysched.client.ConflictException;
import com.paysched.client.PayschedClient;
import com.paysched.client.ValidationException;
import com.paysched.v1.CompareRequest;
import com.paysched.v1.ContractTerms;
import com.paysched.v1.ExportFormat;
import com.paysched.v1.ExportPlanRequest;
import com.paysched.v1.ImportProjectRequest;
import com.paysched.v1.Instance;
import com.paysched.v1.PaymentBasis;
import com.paysched.v1.Progress;
import com.paysched.v1.Proposal;
import com.paysched.v1.ProposalOptions;
import com.paysched.v1.RespondRequest;
import com.paysched.v1.SimulateRequest;
import com.paysched.v1.SolveOptions;
import com.paysched.v1.Stage;
import com.paysched.v1.StopReason;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stages, simulations and proposals, against the real server. */
class RiskTest {
  private static final String SCHEDULE =
      """
      ID,Duration,Predecessors,Cost
      dig,20,,10000
      pour,30,dig,20000
      frame,40,pour,40000
      roof,20,frame,10000
      """;
  private static final Stage GROUNDWORKS = Stage.newBuilder().addActivities("pour").build();

  @TempDir static Path folder;
  private static RealServer server;
  private static PayschedClient client;
  private static Instance staged;
  private static Instance school;

  @BeforeAll
  static void start() throws Exception {
    server = new RealServer(folder);
    client = PayschedClient.connect(server.address);
    var terms = ContractTerms.newBuilder().setPayments(2).setPrice(100_000).setRetention(0);
    terms.setBasis(PaymentBasis.PAYMENT_BASIS_DELIVERABLES).setSpread("high");
    Path file = Files.writeString(folder.resolve("site.csv"), SCHEDULE);
    staged = client.importProject(file, terms.build()).getInstance();
    var forProposal = ContractTerms.newBuilder().setForProposal(true).build();
    file = Fixtures.REPOSITORY.resolve("examples/school.csv");
    school = client.importProject(file, forProposal).getInstance();
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void stagesAreAnsweredSimulatedAndCompared() throws Exception {
    var respond = RespondRequest.newBuilder().setInstance(staged).addStages(GROUNDWORKS);
    var plan = client.respond(respond.build()).get().getPlan();
    assertEquals(37_500, plan.getStages(0).getAmount(), 0.01);

    var done = new ArrayList<Integer>();
    var request = SimulateRequest.newBuilder().setInstance(staged).setPlan(plan).setDraws(500);
    var simulation = client.simulate(request.build(), (count, draws) -> done.add(count)).get();
    assertEquals(500, done.get(done.size() - 1));
    assertTrue(simulation.getFinish().getP90() > plan.getFinish());

    var compare = CompareRequest.newBuilder().setInstance(staged).setOptions(budget(4));
    assertTrue(client.compare(compare.setStart(plan).build()).get().hasContract());
  }

  @Test
  void aTableOfDurationsIsReplayed() throws Exception {
    var file = ImportProjectRequest.newBuilder().setContent(ByteString.copyFromUtf8(SCHEDULE));
    file.getOptionsBuilder().setDurationTable(ByteString.copyFromUtf8("id,duration\nroof,200\n"));
    var durations = client.importProject(file.build()).getDurations();
    var request = SimulateRequest.newBuilder().setInstance(staged).addStages(GROUNDWORKS);
    var replay = client.simulate(request.setDurations(durations).build()).get();
    assertTrue(replay.getReplayed());
    assertTrue(replay.getFinish().getMean() >= 290);
  }

  @Test
  void aProposalStreamsItsNpvsAndBecomesTheContract() throws Exception {
    var seen = new ArrayList<Progress>();
    var proposal = client.propose(school, budget(4), seen::add).get();
    assertTrue(seen.stream().anyMatch(Progress::hasContractorNpv));
    var html = ExportFormat.EXPORT_FORMAT_HTML;
    assertFalse(client.exportContract(proposal, html).getContent().toStringUtf8().contains("NPV"));

    var report = ExportPlanRequest.newBuilder().setFormat(html).setProposal(proposal);
    report.setInstance(proposal.getContract()).setResult(proposal.getResult());
    assertTrue(client.exportPlan(report.build()).getContent().toStringUtf8().contains("NPV"));
    var none = Proposal.getDefaultInstance();
    assertThrows(ValidationException.class, () -> client.exportContract(none, html));
  }

  @Test
  void aSubmittedProposalIsSteeredCancelledAndFoundAgain() throws Exception {
    var run = client.submitProposal(school, budget(1_000_000), ProposalOptions.getDefaultInstance());
    var led = new CountDownLatch(1);
    var watched =
        run.proposal(
            progress -> {
              if (progress.hasLeader()) {
                led.countDown();
              }
            });
    led.await();
    var raised = run.setBudget(Fixtures.iterations(2_000_000));
    assertEquals(2_000_000, raised.getOptions().getBudget().getIterations());
    assertEquals(StopReason.STOP_REASON_CANCELLED, run.cancel().getStopReason());
    assertTrue(watched.get().hasContract());
    assertEquals(watched.get(), client.run(run.id()).proposal().get());

    Fixtures.failureOf(client.submit(staged, budget(1)).proposal(), ConflictException.class);
  }

  private static SolveOptions budget(int iterations) {
    return Fixtures.DEFAULTS.toBuilder().setBudget(Fixtures.iterations(iterations)).build();
  }
}
