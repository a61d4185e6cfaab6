package com.paysched.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toUnmodifiableMap;

import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.GenericDescriptor;
import com.google.protobuf.Message;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What revisions.txt says: which fields and enum values each API revision knows. */
final class Revisions {
  /** The numbers on each line, and none for a line with "-". */
  private static final Map<String, List<Integer>> TABLE = readTable();

  private Revisions() {}

  /**
   * Returns the first revision in which a message has a field number, or an enum a value. Where the
   * table does not say, it leaves the judgement to the server.
   */
  static int of(GenericDescriptor parent, int number) {
    List<Integer> highest = TABLE.getOrDefault(parent.getName(), List.of());
    int tooOld = (int) highest.stream().filter(last -> last < number).count();
    return tooOld == highest.size() ? 1 : tooOld + 1;
  }

  /** Returns the first revision that knows a field with this value. */
  static int ofField(FieldDescriptor field, Object value) {
    int revision = of(field.getContainingType(), field.getNumber());
    if (value instanceof EnumValueDescriptor constant) {
      return Math.max(revision, of(constant.getType(), constant.getNumber()));
    }
    return revision;
  }

  static boolean isDispensable(FieldDescriptor field) {
    return TABLE.containsKey(field.getContainingType().getName() + "." + field.getName());
  }

  /** Returns the messages in a field whose own fields count. */
  static List<Message> children(FieldDescriptor field, Object value) {
    if (field.getJavaType() != FieldDescriptor.JavaType.MESSAGE || isDispensable(field)) {
      return List.of();
    }
    if (TABLE.getOrDefault(field.getMessageType().getName(), List.of()).isEmpty()) {
      return List.of();
    }
    List<?> values = value instanceof List<?> list ? list : List.of(value);
    return values.stream().map(Message.class::cast).toList();
  }

  /** Returns a copy of a message without the dispensable fields that a revision does not know. */
  @SuppressWarnings("unchecked") // A message's builder builds its own type.
  static <M extends Message> M withoutDispensable(M message, int known) {
    Message.Builder reduced = message.toBuilder();
    for (var entry : message.getAllFields().entrySet()) {
      FieldDescriptor field = entry.getKey();
      if (isDispensable(field) && ofField(field, entry.getValue()) > known) {
        reduced.clearField(field);
      }
      List<Message> children =
          children(field, entry.getValue()).stream()
              .map(child -> withoutDispensable(child, known))
              .toList();
      if (!children.isEmpty()) {
        reduced.setField(field, field.isRepeated() ? children : children.get(0));
      }
    }
    return (M) reduced.build();
  }

  private static Map<String, List<Integer>> readTable() {
    try (InputStream table = Revisions.class.getResourceAsStream("revisions.txt")) {
      return new String(table.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> line.split(" +"))
          .collect(toUnmodifiableMap(words -> words[0], Revisions::numbersIn));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Integer> numbersIn(String[] words) {
    return Arrays.stream(words).skip(1).filter(w -> !w.equals("-")).map(Integer::valueOf).toList();
  }
}
