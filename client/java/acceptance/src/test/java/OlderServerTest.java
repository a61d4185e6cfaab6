import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.paysched.client.PayschedClient;
import com.paysched.client.UnsupportedException;
import com.paysched.v1.Comparison;
import com.paysched.v1.CreateRunRequest;
import com.paysched.v1.CreateRunResponse;
import com.paysched.v1.ExportPlanRequest;
import com.paysched.v1.ExportPlanResponse;
import com.paysched.v1.GetServerInfoRequest;
import com.paysched.v1.GetServerInfoResponse;
import com.paysched.v1.ImportProjectRequest;
import com.paysched.v1.ImportProjectResponse;
import com.paysched.v1.Instance;
import com.paysched.v1.PaymentBasis;
import com.paysched.v1.Plan;
import com.paysched.v1.Progress;
import com.paysched.v1.Result;
import com.paysched.v1.SolveRequest;
import com.paysched.v1.SolveResponse;
import com.paysched.v1.SolverServiceGrpc;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A server of API revision 1 would ignore later fields, so it must not get them. */
class OlderServerTest {
  private static final Set<String> DISPENSABLE =
      Set.of("packages", "uncertainty", "typed_terms", "package");

  private final AtomicInteger calls = new AtomicInteger();
  private volatile Instance received;
  private volatile boolean aNewerReplicaStatesTheRevision;
  private Server server;
  private PayschedClient client;

  @BeforeEach
  void start() throws Exception {
    var address = new InetSocketAddress("127.0.0.1", 0);
    server = NettyServerBuilder.forAddress(address).addService(new Older()).build().start();
    client = PayschedClient.connect("127.0.0.1:" + server.getPort());
  }

  @AfterEach
  void stop() {
    client.close();
    server.shutdownNow();
  }

  @Test
  void itIsSentEveryReleasedFieldAndNoLaterOne() {
    var instance = CreateRunRequest.newBuilder().getInstanceBuilder();
    eachField("instance.", instance, 6 /* with notes */, part -> submit(instance));
    var terms = instance.getTermsBuilder();
    eachField("instance.terms.", terms, 8, part -> submit(instance));
    instance.addActivitiesBuilder();
    eachField("instance.activities[1].", instance.addActivitiesBuilder(), 8, part -> submit(instance));

    var request = ImportProjectRequest.newBuilder();
    Function<Message.Builder, ?> importing = part -> client.importProject(request.build());
    eachField("terms.", request.getTermsBuilder(), 10, importing);
    eachField("options.", request.getOptionsBuilder(), 9, importing);
  }

  @Test
  void itIsNotAskedForLaterCallsButExportsALaterResult() throws Exception {
    var paper = Fixtures.paper();
    var result = Result.newBuilder().setInstanceFingerprint("f").build();
    var export = ExportPlanRequest.newBuilder().setInstance(paper).setResult(result);
    client.exportPlan(export.build());

    export.setComparison(Comparison.getDefaultInstance());
    assertRefused("comparison", () -> client.exportPlan(export.build()));
    assertRefused("result", () -> client.evaluateResult(paper, result));
    var compare = client.compare(paper, Fixtures.DEFAULTS);
    assertNames("Compare", Fixtures.failureOf(compare, UnsupportedException.class));
  }

  @Test
  void aStreamIsCheckedTooAndSoIsTheAnswerOfAnOlderReplica() throws Exception {
    var delayed = Fixtures.paper().toBuilder();
    delayed.getTermsBuilder().setPaymentDelay(1);
    for (boolean mixed : new boolean[] {false, true}) {
      aNewerReplicaStatesTheRevision = mixed;
      var solve = client.solve(delayed.build(), Fixtures.DEFAULTS);
      String field = "instance.terms.payment_delay";
      assertNames(field, Fixtures.failureOf(solve, UnsupportedException.class));
      assertNames(field, assertThrows(UnsupportedException.class, () -> submit(delayed)));
      assertEquals(mixed ? 2 : 0, calls.get());
    }
  }

  @Test
  void itIsSentACopyWithoutWhatNoAnswerDependsOn() throws Exception {
    var plain = Instance.newBuilder();
    plain.addActivitiesBuilder().setId("a").addModesBuilder().setDuration(5);
    var rich = plain.build().toBuilder();
    rich.addPackagesBuilder().setId("p");
    rich.getActivitiesBuilder(0).setPackage("p").getModesBuilder(0).setShortest(4).setLongest(9);
    submit(rich);
    assertEquals(plain.build(), received);
    received = null;
    client.solve(rich.build(), Fixtures.DEFAULTS).get();
    assertEquals(plain.build(), received);
  }

  @Test
  void revisionTwoGetsNoLaterValueOrCall() throws Exception {
    aNewerReplicaStatesTheRevision = true;
    var instance = Instance.newBuilder();
    var simulate = client.simulate(instance.build(), Plan.getDefaultInstance());
    assertNames("Simulate", Fixtures.failureOf(simulate, UnsupportedException.class));
    var propose = client.propose(instance.build(), Fixtures.DEFAULTS);
    assertNames("Propose", Fixtures.failureOf(propose, UnsupportedException.class));
    instance.getTermsBuilder().setBasis(PaymentBasis.PAYMENT_BASIS_DELIVERABLES);
    assertRefused("instance.terms.basis", () -> submit(instance));
  }

  private Object submit(Instance.Builder instance) {
    return client.submit(instance.build(), Fixtures.DEFAULTS);
  }

  private void eachField(
      String path, Message.Builder part, int lastReleased, Function<Message.Builder, ?> send) {
    for (FieldDescriptor field : part.getDescriptorForType().getFields()) {
      if (field.isRepeated()) {
        part.addRepeatedField(field, something(part, field));
      } else {
        part.setField(field, something(part, field));
      }
      if (field.getNumber() <= lastReleased || DISPENSABLE.contains(field.getName())) {
        send.apply(part);
      } else {
        assertRefused(path + field.getName(), () -> send.apply(part));
      }
      part.clearField(field);
    }
  }

  private static Object something(Message.Builder part, FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case BOOLEAN -> !field.hasPresence();
      case INT -> field.hasPresence() ? 0 : 1; // 0 differs from unset.
      case DOUBLE -> field.hasPresence() ? 0.0 : 1.0;
      case STRING -> "x";
      case BYTE_STRING -> ByteString.copyFromUtf8("x");
      case ENUM -> field.getEnumType().findValueByNumber(1);
      default -> part.newBuilderForField(field).build();
    };
  }

  private void assertRefused(String field, Runnable call) {
    int before = calls.get();
    assertNames(field, assertThrows(UnsupportedException.class, call::run, field));
    assertEquals(before, calls.get());
  }

  private static void assertNames(String field, UnsupportedException error) {
    assertTrue(error.getMessage().startsWith(field + " needs API revision "), error.getMessage());
  }

  private class Older extends SolverServiceGrpc.SolverServiceImplBase {
    @Override
    public void getServerInfo(GetServerInfoRequest r, StreamObserver<GetServerInfoResponse> reply) {
      if (!aNewerReplicaStatesTheRevision) {
        super.getServerInfo(r, reply);
        return;
      }
      reply.onNext(GetServerInfoResponse.newBuilder().setApiRevision(2).build());
      reply.onCompleted();
    }

    @Override
    public void createRun(CreateRunRequest r, StreamObserver<CreateRunResponse> reply) {
      received = r.getInstance();
      answer(reply, CreateRunResponse.getDefaultInstance());
    }

    @Override
    public void solve(SolveRequest r, StreamObserver<SolveResponse> reply) {
      received = r.getInstance();
      var last = Progress.newBuilder().setResult(Result.getDefaultInstance());
      answer(reply, SolveResponse.newBuilder().setProgress(last).build());
    }

    @Override
    public void importProject(ImportProjectRequest r, StreamObserver<ImportProjectResponse> reply) {
      answer(reply, ImportProjectResponse.getDefaultInstance());
    }

    @Override
    public void exportPlan(ExportPlanRequest r, StreamObserver<ExportPlanResponse> reply) {
      answer(reply, ExportPlanResponse.getDefaultInstance());
    }

    private <T> void answer(StreamObserver<T> reply, T response) {
      calls.incrementAndGet();
      reply.onNext(response);
      reply.onCompleted();
    }
  }
}
