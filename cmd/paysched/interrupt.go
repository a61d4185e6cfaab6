package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

var errInterrupted = errors.New("interrupted")

// untilInterrupt gives a context that ends at the first Ctrl-C. A second one
// kills the process as usual.
func untilInterrupt(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// runUntilInterrupt answers Ctrl-C by cancelling the run and reading on, since
// hanging up would lose the result.
func runUntilInterrupt[Answer any](ctx context.Context, c *client.Client, progress io.Writer,
	run func(context.Context, func(*pb.Progress)) (*Answer, error),
) (*Answer, error) {
	interrupt, stop := untilInterrupt(ctx)
	defer stop()
	call, hangUp := context.WithCancel(ctx)
	defer hangUp()

	var runID atomic.Pointer[string]
	defer context.AfterFunc(interrupt, func() {
		if id := runID.Load(); id == nil {
			hangUp()
		} else if _, err := c.Run(*id).Cancel(call); err != nil && !errors.Is(err, client.ErrNotFound) {
			hangUp()
		}
	})()

	meter := display.NewMeter(progress)
	defer meter.Close()
	answer, err := run(call, func(p *pb.Progress) {
		runID.Store(&p.RunId)
		meter.Update(p)
	})
	if answer == nil && interrupt.Err() != nil {
		return nil, errInterrupted
	}
	return answer, err
}

// searchOnce runs a search that reports no progress and has no run to cancel.
// Without a server it calls the solver itself, which answers Ctrl-C with its
// best so far; a server that is hung up on cannot.
func searchOnce[Answer any](cmd *cobra.Command, connection *connectionFlags, progress io.Writer,
	local func(context.Context) (Answer, error), remote func(context.Context, *client.Client) (Answer, error),
) (answer Answer, err error) {
	embedded, err := connection.embedded(cmd)
	if err != nil {
		return answer, err
	}
	ctx, stop := untilInterrupt(cmd.Context())
	defer stop()
	notice := "Searching. Ctrl-C stops the search."
	if embedded {
		notice = "Searching. Ctrl-C prints the best found so far."
	}
	defer time.AfterFunc(time.Second, func() { fmt.Fprintln(progress, notice) }).Stop()
	if embedded {
		return local(ctx)
	}
	err = connection.use(cmd, func(c *client.Client) error {
		if answer, err = remote(ctx, c); err != nil && ctx.Err() != nil {
			return errInterrupted
		}
		return err
	})
	return answer, err
}
