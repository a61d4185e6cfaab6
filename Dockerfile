FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags="-s -w" -o /out/paysched ./cmd/paysched \
    && mkdir -p /out/data && mkdir -m 1777 /out/tmp

# The binary is static, so the image needs only authorities to trust, for TLS to
# PostgreSQL and to a trace collector.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /out/ /
USER 65532:65532
VOLUME /data
# A container's loopback cannot be reached from outside. So the server listens on
# every address, and starts only with TLS and authentication or with --insecure.
ENV PAYSCHED_LISTEN=0.0.0.0:7420 PAYSCHED_DATABASE=/data/runs.db PAYSCHED_LOG_FORMAT=json
EXPOSE 7420
ENTRYPOINT ["/paysched"]
CMD ["serve"]
