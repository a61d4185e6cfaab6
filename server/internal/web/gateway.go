package web

import (
	"context"
	"net/http"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/rpc"
	routes "github.com/paysched/paysched/server/internal/web/gen/paysched/v1"
)

// Unlike the gateway's default, this refuses unknown fields: a misspelt term
// must not be solved as if it were unset.
var jsonCodec = lineCodec{&runtime.JSONPb{MarshalOptions: protojson.MarshalOptions{EmitDefaultValues: true}}}

// lineCodec labels a stream as what it is, one JSON object a line.
type lineCodec struct{ *runtime.JSONPb }

func (lineCodec) StreamContentType(any) string { return "application/x-ndjson" }

// Marshal empties an answer, which would otherwise stay in memory beside its JSON for as
// long as the caller takes to read that.
func (c lineCodec) Marshal(value any) ([]byte, error) {
	if answer, isMessage := value.(proto.Message); isMessage {
		defer proto.Reset(answer)
	}
	return c.JSONPb.Marshal(value)
}

func newGateway(conn *grpc.ClientConn) (http.Handler, error) {
	options := []runtime.ServeMuxOption{
		runtime.WithMarshalerOption(runtime.MIMEWildcard, jsonCodec),
		runtime.WithIncomingHeaderMatcher(traceHeadersOnly),
		runtime.WithOutgoingHeaderMatcher(func(key string) (string, bool) { return key, key == rpc.RevisionHeader }),
		runtime.WithMetadata(func(_ context.Context, r *http.Request) metadata.MD { return callerOf(r.Context()).Metadata }),
		runtime.WithErrorHandler(writeError),
		runtime.WithStreamErrorHandler(streamError),
		runtime.WithRoutingErrorHandler(routingError),
		// Otherwise curl's default content type turns a POST into a GET.
		runtime.WithDisablePathLengthFallback(),
	}
	mux := runtime.NewServeMux(options...)
	err := routes.RegisterSolverServiceHandlerClient(context.Background(), mux, pb.NewSolverServiceClient(gatewayConn{conn}))
	return withResponseHeader(mux), err
}

// traceHeadersOnly picks the headers that become metadata, beside Authorization,
// which the gateway always passes on. Any other could pose as Caller.Metadata.
func traceHeadersOnly(header string) (string, bool) {
	key := strings.ToLower(header)
	return key, key == "traceparent" || key == "tracestate" || key == "baggage"
}
