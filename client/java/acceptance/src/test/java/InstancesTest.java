import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.paysched.client.Instances;
import com.paysched.client.ValidationException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstancesTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileMayHaveAByteOrderMark(String charset, @TempDir Path folder) throws Exception {
    String text = "\uFEFF" + Files.readString(Fixtures.PAPER);
    Path file = Files.writeString(folder.resolve("i.json"), text, Charset.forName(charset));
    assertEquals(20, Instances.read(file).getActivitiesCount());
  }

  @Test
  void anUnknownFieldIsNamed() {
    var error =
        assertThrows(
            ValidationException.class, () -> Instances.parse("{\"terms\": {\"deadlin\": 3}}"));
    assertTrue(error.getMessage().contains("deadlin"));
  }
}
