package web

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/paysched/paysched/server/internal/memory"
	"github.com/paysched/paysched/server/internal/rpc"
)

const (
	// These leave room for a large message to grow as JSON.
	maxBodyBytes           = 64 << 20
	maxBodyBytesWithResult = 128 << 20

	// refusedBodyTimeout is how long a refused caller may go on sending.
	refusedBodyTimeout = 10 * time.Second

	// jsonFactor is about how much larger an answer is as JSON.
	jsonFactor = 4
)

// bodies reads a request's body only after its caller is admitted, and within the
// memory of all calls together.
type bodies struct {
	Options
	next http.Handler
}

func (b bodies) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	limit := int64(maxBodyBytes)
	if r.URL.Path == "/v1/evaluate" || r.URL.Path == "/v1/export" {
		limit = maxBodyBytesWithResult
	}
	caller := b.Admit(r)
	if caller.Refused {
		b.passOnRefusal(w, r.WithContext(withCaller(r.Context(), caller)), limit)
		return
	}
	entry, err := b.Memory.Enter(caller.Owner)
	if err != nil {
		w.Header().Set("Retry-After", "1")
		refuse(w, http.StatusTooManyRequests, codes.ResourceExhausted, err.Error())
		return
	}
	defer entry.Release()

	account := b.Memory.Open(caller.Owner, jsonFactor)
	content, err := b.receive(w, r, limit, account)
	if err != nil {
		account.Close()
		refuseBody(w, err)
		return
	}
	caller.relay = b.Relays.Open(account)
	defer caller.relay.Close()
	caller.Metadata = metadata.Join(caller.Metadata, caller.relay.Metadata())
	r = r.WithContext(withCaller(r.Context(), caller))
	r.Body = io.NopCloser(&content)
	b.next.ServeHTTP(w, r)
}

func (b bodies) passOnRefusal(w http.ResponseWriter, r *http.Request, limit int64) {
	body, controller := http.MaxBytesReader(w, r.Body, limit), http.NewResponseController(w)
	_ = controller.EnableFullDuplex()
	r.Body = http.NoBody
	answer := &wholeAnswer{ResponseWriter: w, status: http.StatusOK}
	b.next.ServeHTTP(answer, r)
	answer.send()
	// Many callers read no answer until they have sent everything.
	_ = controller.SetReadDeadline(time.Now().Add(refusedBodyTimeout))
	_, _ = io.Copy(io.Discard, body)
}

// receive returns a body once the account has the memory to decode it.
func (b bodies) receive(w http.ResponseWriter, r *http.Request, limit int64, account *memory.Account) (forgetfulReader, error) {
	if r.ContentLength > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	body := &pacedReader{body: http.MaxBytesReader(w, r.Body, limit), controller: http.NewResponseController(w), patience: b.Patience}
	// One piece is free, so that a small body of unknown size need not wait.
	content, err := io.ReadAll(io.LimitReader(body, memory.Piece+1))
	if err == nil && len(content) > memory.Piece {
		body.rest()
		content, err = readLarge(r, io.MultiReader(bytes.NewReader(content), body), limit, account)
	}
	if err != nil {
		return nil, err
	}
	body.rest()
	entries, err := countEntries(content)
	if err != nil {
		return nil, err
	}
	return content, account.Hold(r.Context(), memory.Projects, memory.Need(len(content), entries))
}

func readLarge(r *http.Request, body io.Reader, limit int64, account *memory.Account) ([]byte, error) {
	if r.ContentLength < 0 {
		if err := account.HoldUpload(r.Context(), limit); err != nil {
			return nil, err
		}
		return io.ReadAll(body)
	}
	if err := account.HoldUpload(r.Context(), r.ContentLength); err != nil {
		return nil, err
	}
	content := bytes.NewBuffer(make([]byte, 0, r.ContentLength+bytes.MinRead))
	_, err := content.ReadFrom(body)
	return content.Bytes(), err
}

func refuseBody(w http.ResponseWriter, err error) {
	refusal, worded := status.FromError(err)
	tooLarge, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case isTooLarge:
		refuse(w, http.StatusRequestEntityTooLarge, codes.ResourceExhausted, fmt.Sprintf("the request's body is larger than %d MiB", tooLarge.Limit>>20))
	case errors.Is(err, os.ErrDeadlineExceeded):
		writeStatus(w, http.StatusRequestTimeout, status.Convert(rpc.ErrStalled))
	case worded:
		writeStatus(w, http.StatusBadRequest, refusal)
	default:
		refuse(w, http.StatusBadRequest, codes.InvalidArgument, "the request's body did not arrive in full")
	}
}

// wholeAnswer is sent with its length, so that the caller has all of it while the
// handler goes on.
type wholeAnswer struct {
	http.ResponseWriter
	status int
	body   bytes.Buffer
}

func (a *wholeAnswer) WriteHeader(status int)            { a.status = status }
func (a *wholeAnswer) Write(content []byte) (int, error) { return a.body.Write(content) }
func (a *wholeAnswer) Flush()                            {}

func (a *wholeAnswer) send() {
	a.Header().Del("Transfer-Encoding")
	a.Header().Set("Content-Length", strconv.Itoa(a.body.Len()))
	a.ResponseWriter.WriteHeader(a.status)
	_, _ = a.body.WriteTo(a.ResponseWriter) // the caller may have gone
	_ = http.NewResponseController(a.ResponseWriter).Flush()
}

// forgetfulReader lets go of its bytes once they are read, since a call may last hours.
type forgetfulReader []byte

func (r *forgetfulReader) Read(into []byte) (int, error) {
	if len(*r) == 0 {
		return 0, io.EOF
	}
	n := copy(into, *r)
	*r = (*r)[n:]
	if len(*r) == 0 {
		*r = nil
	}
	return n, nil
}
