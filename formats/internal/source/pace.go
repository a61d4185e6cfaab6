package source

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/paysched/paysched/internal/pause"
)

// pace ties an import to its call, which may end or be paused.
type pace struct {
	ctx context.Context
	mu  sync.Mutex
	// resumed is nil unless the import is paused, and is closed when it goes on.
	resumed atomic.Pointer[chan struct{}]
}

// Follow makes the import stop with the context and obey its pause switch, until
// release is called.
func (f *File) Follow(ctx context.Context) (release func()) {
	f.pace = &pace{ctx: ctx}
	return pause.Attach(ctx, f.pace.setPaused)
}

func (p *pace) setPaused(paused bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if paused {
		p.resumed.CompareAndSwap(nil, new(make(chan struct{})))
	} else if resumed := p.resumed.Swap(nil); resumed != nil {
		close(*resumed)
	}
}

// Context ends when the import's call does.
func (f *File) Context() context.Context {
	if f.pace == nil {
		return context.Background()
	}
	return f.pace.ctx
}

// Stopped waits while the import is paused, and reports whether its call has ended.
// It is cheap enough to ask at every row.
func (f *File) Stopped() bool {
	if f.pace == nil {
		return false
	}
	if resumed := f.pace.resumed.Load(); resumed != nil {
		select {
		case <-*resumed:
		case <-f.pace.ctx.Done():
		}
	}
	return f.pace.ctx.Err() != nil
}

// Trial is a file for a reading that may be thrown away. It stops with f, but keeps
// its own warnings and faults.
func (f *File) Trial() *File { return &File{Options: f.Options, pace: f.pace} }
