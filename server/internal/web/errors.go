package web

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"strconv"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// refuse answers with an error in the same shape as the server's own.
func refuse(w http.ResponseWriter, httpStatus int, code codes.Code, message string) {
	writeStatus(w, httpStatus, status.New(code, message))
}

func writeStatus(w http.ResponseWriter, httpStatus int, s *status.Status) {
	body, err := jsonCodec.Marshal(s.Proto())
	if err != nil {
		http.Error(w, s.Message(), httpStatus)
		return
	}
	setErrorHeaders(w.Header(), s)
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(httpStatus)
	_, _ = w.Write(append(body, '\n')) // the caller may have gone
}

func writeError(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, _ *http.Request, err error) {
	s := status.Convert(err)
	writeStatus(w, runtime.HTTPStatusFromCode(s.Code()), s)
}

func routingError(_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, httpStatus int) {
	refuse(w, httpStatus, codes.Unimplemented, fmt.Sprintf("there is no route %s %.80q; /openapi.json lists them", r.Method, r.URL.Path))
}

// setErrorHeaders repeats, where HTTP callers look for it, what to do next.
func setErrorHeaders(header http.Header, s *status.Status) {
	if s.Code() == codes.Unauthenticated {
		header.Set("WWW-Authenticate", "Bearer")
	}
	for _, detail := range s.Details() {
		if retry, ok := detail.(*errdetails.RetryInfo); ok {
			seconds := math.Ceil(retry.GetRetryDelay().AsDuration().Seconds())
			header.Set("Retry-After", strconv.Itoa(max(1, int(seconds))))
		}
	}
}

type responseHeaderKey struct{}

// withResponseHeader lets streamError, which is given no writer, set headers.
func withResponseHeader(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), responseHeaderKey{}, w.Header())))
	})
}

func streamError(ctx context.Context, err error) *status.Status {
	s := status.Convert(err)
	if header, ok := ctx.Value(responseHeaderKey{}).(http.Header); ok {
		setErrorHeaders(header, s)
	}
	return s
}
