package com.paysched.client;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.List;

/**
 * What a request asks of a server.
 *
 * @param revision the lowest API revision that can answer it
 * @param field the first field that calls for that
 * @param whole the lowest revision that also knows its dispensable fields
 */
record Need(int revision, String field, int whole) {
  private static final Need NONE = new Need(1, "", 1);

  static Need of(Message request) {
    var type = request.getDescriptorForType();
    int revision = Revisions.of(type, 1);
    Need ofCall = new Need(revision, type.getName().replaceFirst("Request$", ""), revision);
    return ofCall.and(ofFields(request, ""));
  }

  /** Refuses a server of an earlier revision. */
  void check(int serverRevision) {
    if (serverRevision < revision) {
      throw new UnsupportedException(
          field + " needs API revision " + revision + ", and the server has revision "
              + serverRevision + ": upgrade the server, and every replica of it",
          null);
    }
  }

  private Need and(Need later) {
    Need most = later.revision > revision ? later : this;
    return new Need(most.revision, most.field, Math.max(whole, later.whole));
  }

  private static Need ofFields(Message message, String path) {
    Need most = NONE;
    for (var entry : message.getAllFields().entrySet()) {
      FieldDescriptor field = entry.getKey();
      String name = path + field.getName();
      int revision = Revisions.ofField(field, entry.getValue());
      most = most.and(new Need(Revisions.isDispensable(field) ? 1 : revision, name, revision));
      List<Message> children = Revisions.children(field, entry.getValue());
      for (int index = 0; index < children.size(); index++) {
        String place = field.isRepeated() ? name + "[" + index + "]" : name;
        most = most.and(ofFields(children.get(index), place + "."));
      }
    }
    return most;
  }
}
