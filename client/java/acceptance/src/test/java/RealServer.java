import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The paysched binary on PATH, with its database in a folder. */
final class RealServer implements AutoCloseable {
  private final Path folder;
  private final List<String> flags;
  private Process process;
  String address = "127.0.0.1:0";

  RealServer(Path folder, String... flags) throws IOException {
    this.folder = folder;
    this.flags = List.of(flags);
    start();
  }

  void restart(boolean kill) throws IOException {
    stop(kill);
    start();
  }

  @Override
  public void close() {
    stop(true);
  }

  private void start() throws IOException {
    var command =
        new ArrayList<>(List.of("paysched", "serve", "--listen", address, "--database", "runs.db"));
    command.addAll(flags);
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    address = process.inputReader().readLine().replace("grpc listening on ", "");
  }

  private void stop(boolean kill) {
    if (kill) {
      process.destroyForcibly();
    } else {
      process.destroy();
    }
    process.onExit().join();
  }
}
