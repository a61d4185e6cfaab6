package source

import (
	"context"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/pause"
)

// NewFile starts an import that stops with the context and obeys its pause switch.
func NewFile(ctx context.Context, name string, options *pb.ImportOptions) *File {
	return &File{Name: name, Options: options, ctx: ctx}
}

// Context ends when the import's call does.
func (f *File) Context() context.Context {
	if f.ctx == nil {
		return context.Background()
	}
	return f.ctx
}

// Stopped waits while the import is paused, and reports whether its call has ended.
// It is cheap enough to ask at every row.
func (f *File) Stopped() bool { return pause.Wait(f.Context()) != nil }

// Trial is a file for a reading that may be thrown away. It stops with f, but keeps
// its own warnings and faults.
func (f *File) Trial() *File { return NewFile(f.Context(), f.Name, f.Options) }
