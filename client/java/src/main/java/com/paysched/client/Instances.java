package com.paysched.client;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import com.paysched.client.ValidationException.Violation;
import com.paysched.v1.Instance;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads instance JSON. For planners' files, see {@link PayschedClient#importProject}. */
public final class Instances {
  private Instances() {}

  /**
   * Reads a file in UTF-8, or in UTF-16 with a byte order mark.
   *
   * @throws ValidationException if the file is not instance JSON
   */
  public static Instance read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    boolean wide = bytes.length > 0 && (bytes[0] == (byte) 0xFE || bytes[0] == (byte) 0xFF);
    try {
      String text = (wide ? UTF_16 : UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return parse(text, file.toString());
    } catch (CharacterCodingException e) {
      throw invalid(file.toString(), "is neither UTF-8 nor UTF-16 text", e);
    }
  }

  /**
   * Parses protobuf JSON, in either spelling. The server checks the network and the numbers.
   *
   * @throws ValidationException if the text is not instance JSON
   */
  public static Instance parse(String json) {
    return parse(json, "instance");
  }

  private static Instance parse(String json, String source) {
    Instance.Builder instance = Instance.newBuilder();
    try {
      JsonFormat.parser().merge(json.startsWith("\uFEFF") ? json.substring(1) : json, instance);
    } catch (InvalidProtocolBufferException e) {
      throw invalid(source, e.getMessage(), e);
    }
    return instance.build();
  }

  private static ValidationException invalid(String source, String cause, Exception e) {
    return new ValidationException(List.of(new Violation(source, cause)), e);
  }
}
