import com.paysched.client.Instances;
import com.paysched.client.PayschedClient;
import com.paysched.v1.SolveOptions;
import java.nio.file.Path;

/** Usage: Solve INSTANCE.json SERVER */
public class Solve {
  public static void main(String[] args) throws Exception {
    var instance = Instances.read(Path.of(args[0]));
    try (var client = PayschedClient.connect(args[1])) {
      var run = client.submit(instance, SolveOptions.newBuilder().setSeed(1).build());
      var result = run.watch(p -> {
        if (p.hasPlan()) {
          System.out.printf("iteration %d: client NPV %.2f%n", p.getIteration(), p.getClientNpv());
        }
      }).get();
      System.out.println(result.getStatus());
      for (var p : result.getPlan().getPaymentsList()) {
        System.out.printf("pay %.2f at event %s, time %d%n", p.getAmount(), p.getEvent(), p.getTime());
      }
    }
  }
}
