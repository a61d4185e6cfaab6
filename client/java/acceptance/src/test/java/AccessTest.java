import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.paysched.client.AuthenticationException;
import com.paysched.client.ClientBuilder;
import com.paysched.client.PayschedClient;
import com.paysched.client.UnavailableException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server with keys and mutual TLS. One self-signed certificate plays every part. */
class AccessTest {
  @TempDir static Path folder;
  static RealServer server;
  static String apiKey;

  @BeforeAll
  static void start() throws Exception {
    String openssl =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
            + " -addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem";
    Fixtures.command(folder, openssl.split(" "));
    apiKey = Fixtures.command(folder, "paysched key create planning --database runs.db".split(" "));
    server =
        new RealServer(
            folder, "--tls-cert=cert.pem", "--tls-key=key.pem", "--tls-client-ca=cert.pem");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aKeyAndACertificateOpenCallsAndStreams() throws Exception {
    try (var client = identified().tls(folder.resolve("cert.pem")).build()) {
      assertTrue(client.submit(Fixtures.paper(), Fixtures.DEFAULTS).result().get().hasPlan());
    }
  }

  @Test
  void aWrongKeyIsAnAuthenticationError() {
    try (var client = identified().tls(folder.resolve("cert.pem")).apiKey("wrong").build()) {
      assertThrows(AuthenticationException.class, client::listRuns);
    }
  }

  @Test
  void aServerThatIsNotTrustedIsRefused() {
    try (var client = identified().retryTimeout(Duration.ZERO).build()) {
      assertThrows(UnavailableException.class, client::listRuns);
    }
  }

  @Test
  void aKeyDoesNotLeaveTheMachineInClearText() {
    var builder = PayschedClient.builder("paysched.invalid:7420").apiKey("secret");
    assertThrows(IllegalStateException.class, builder::build);
  }

  private static ClientBuilder identified() {
    return PayschedClient.builder(server.address)
        .apiKey(apiKey)
        .certificate(folder.resolve("cert.pem"), folder.resolve("key.pem"));
  }
}
