// Package pause lets the server hold a solver call that gives it no handle, such
// as a sweep. The switch travels in the call's context.
package pause

import (
	"context"
	"sync"
	"time"
)

// Switch holds and releases the searches that are attached to it. The zero value
// is released. It is safe for concurrent use.
type Switch struct {
	mu       sync.Mutex
	searches map[*func(paused bool)]struct{}
	// since is when the present pause began, and zero while there is none.
	since time.Time
	// earlier is the length of the pauses that have ended.
	earlier time.Duration
	// resumed is closed when the present pause ends.
	resumed chan struct{}
}

type switchKey struct{}

// With returns a context whose searches obey s.
func With(ctx context.Context, s *Switch) context.Context {
	return context.WithValue(ctx, switchKey{}, s)
}

func switchOf(ctx context.Context) *Switch {
	if s, present := ctx.Value(switchKey{}).(*Switch); present {
		return s
	}
	return &Switch{}
}

// Attach has the context's switch, if any, call setPaused until detach is called.
func Attach(ctx context.Context, setPaused func(paused bool)) (detach func()) {
	s := switchOf(ctx)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.searches == nil {
		s.searches = map[*func(bool)]struct{}{}
	}
	s.searches[&setPaused] = struct{}{}
	if !s.since.IsZero() {
		setPaused(true)
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.searches, &setPaused)
	}
}

// Wait returns once the context's switch, if any, is released. Its error is the
// context's, so a long loop that calls it both takes turns and stops with its call.
func Wait(ctx context.Context) error {
	if s, present := ctx.Value(switchKey{}).(*Switch); present {
		s.wait(ctx)
	}
	return ctx.Err()
}

func (s *Switch) wait(ctx context.Context) {
	s.mu.Lock()
	paused, resumed := !s.since.IsZero(), s.resumed
	s.mu.Unlock()
	if paused {
		select {
		case <-resumed:
		case <-ctx.Done():
		}
	}
}

// Stopwatch returns a clock that starts at 0 and stands while the context's switch
// is paused. A time limit that spans several searches counts by it.
func Stopwatch(ctx context.Context) (elapsed func() time.Duration) {
	s := switchOf(ctx)
	began := s.now()
	return func() time.Duration { return s.now().Sub(began) }
}

// now is the time with all pauses cut out.
func (s *Switch) now() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.since.IsZero() {
		return time.Now().Add(-s.earlier)
	}
	return s.since.Add(-s.earlier)
}

// Pause holds the searches, those attached later too, until Resume.
func (s *Switch) Pause() { s.set(true) }

// Resume undoes Pause.
func (s *Switch) Resume() { s.set(false) }

func (s *Switch) set(paused bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case paused != s.since.IsZero():
		return
	case paused:
		s.since, s.resumed = time.Now(), make(chan struct{})
	default:
		s.since, s.earlier = time.Time{}, s.earlier+time.Since(s.since)
		close(s.resumed)
	}
	for setPaused := range s.searches {
		(*setPaused)(paused)
	}
}
