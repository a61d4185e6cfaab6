package com.paysched.client;

import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The settings of a connection, from {@link PayschedClient#builder}. */
public final class ClientBuilder {
  private static final Pattern LOOPBACK =
      Pattern.compile("(dns:///)?(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
  // Field violations travel in trailers, where gRPC allows only 8 KiB by default.
  private static final int MAX_TRAILER_BYTES = 4 << 20;

  private final String address;
  private String apiKey = "";
  private TlsChannelCredentials.Builder tls;
  private boolean insecure;
  private Duration retryTimeout;
  private Consumer<ManagedChannelBuilder<?>> customizer = channel -> {};

  ClientBuilder(String address) {
    this.address = Objects.requireNonNull(address, "address");
  }

  /** Sends this key with every call; null or empty means none. It needs TLS beyond loopback. */
  public ClientBuilder apiKey(String key) {
    String stripped = key == null ? "" : key.strip();
    if (!stripped.matches("\\p{Print}*")) {
      throw new IllegalArgumentException("the API key must be printable ASCII");
    }
    apiKey = stripped;
    return this;
  }

  /** Turns on TLS, trusting the JVM's authorities. */
  public ClientBuilder tls() {
    if (tls == null) {
      tls = TlsChannelCredentials.newBuilder();
    }
    return this;
  }

  /** Turns on TLS, trusting only the authorities in a PEM file. */
  public ClientBuilder tls(Path authorities) {
    try {
      tls().tls.trustManager(authorities.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Turns on mutual TLS, with a PEM certificate and its PKCS #8 private key. */
  public ClientBuilder certificate(Path certificate, Path privateKey) {
    try {
      tls().tls.keyManager(certificate.toFile(), privateKey.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Allows the API key to leave this machine without TLS, on a network that you trust. */
  public ClientBuilder insecure() {
    insecure = true;
    return this;
  }

  /**
   * Sets how long a call that is safe to repeat is retried; zero means never. The default is 60 s,
   * or 5 s until the server has answered once.
   */
  public ClientBuilder retryTimeout(Duration timeout) {
    retryTimeout = Objects.requireNonNull(timeout, "timeout");
    return this;
  }

  /** Changes the channel before it is built: interceptors, or another name for the server. */
  public ClientBuilder configureChannel(Consumer<ManagedChannelBuilder<?>> change) {
    customizer = customizer.andThen(change);
    return this;
  }

  /**
   * Returns the client, which connects at its first call.
   *
   * @throws IllegalStateException if the API key would leave this machine in clear text
   */
  public PayschedClient build() {
    Metadata headers = new Metadata();
    if (!apiKey.isEmpty()) {
      if (tls == null && !insecure && !LOOPBACK.matcher(address).matches()) {
        throw new IllegalStateException(
            "the API key would reach " + address + " in clear text: call tls() or insecure()");
      }
      headers.put(
          Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + apiKey);
    }
    ChannelCredentials credentials =
        tls == null ? InsecureChannelCredentials.create() : tls.build();
    ManagedChannelBuilder<?> channel =
        Grpc.newChannelBuilder(address, credentials)
            .maxInboundMetadataSize(MAX_TRAILER_BYTES)
            // Pings notice a server that vanished without closing the connection.
            .keepAliveTime(30, TimeUnit.SECONDS);
    customizer.accept(channel);
    return new PayschedClient(new Transport(channel.build(), headers, retryTimeout));
  }
}
