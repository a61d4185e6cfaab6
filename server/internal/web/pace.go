package web

import (
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/paysched/paysched/server/internal/memory"
)

// pacedReader gives each piece of a body a deadline of its own. A server-wide timeout
// would cut off a slow link, and streams too.
type pacedReader struct {
	body       io.Reader
	controller *http.ResponseController
	patience   time.Duration
	// owed is how much of the present piece is still to come.
	owed int
}

func (r *pacedReader) Read(into []byte) (int, error) {
	if r.owed <= 0 {
		r.owed = memory.Piece
		_ = r.controller.SetReadDeadline(time.Now().Add(r.patience))
	}
	n, err := r.body.Read(into)
	r.owed -= n
	return n, err
}

// rest lifts the deadline while nothing is being read.
func (r *pacedReader) rest() {
	r.owed = 0
	_ = r.controller.SetReadDeadline(time.Time{})
}

// pacedWriter does the same for an answer. There is no deadline between writes, so a
// stream may be quiet for any time.
type pacedWriter struct {
	http.ResponseWriter
	patience time.Duration
}

func withPacedWrites(patience time.Duration, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		paced := pacedWriter{w, patience}
		defer paced.setDeadline() // for what the server flushes after the handler
		next.ServeHTTP(paced, r)
	})
}

func (w pacedWriter) Write(content []byte) (written int, err error) {
	defer w.liftDeadline()
	for piece := range slices.Chunk(content, memory.Piece) {
		w.setDeadline()
		n, err := w.ResponseWriter.Write(piece)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

// FlushError is what an http.ResponseController flushes with.
func (w pacedWriter) FlushError() error {
	defer w.liftDeadline()
	w.setDeadline()
	return http.NewResponseController(w.ResponseWriter).Flush()
}

func (w pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w pacedWriter) setDeadline() {
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(w.patience))
}

func (w pacedWriter) liftDeadline() {
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Time{})
}
