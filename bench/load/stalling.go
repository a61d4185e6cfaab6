//go:build unix

package main

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/slowlink"
)

const (
	stalledUpload = 30 << 20
	unreadAnswer  = 9 << 20
)

// stalling gives each kind of stalled caller a fresh server, so that the peak is its own.
func (b bench) stalling(ctx context.Context) error {
	var figures []string
	var highest int64
	for _, kind := range []struct {
		name  string
		stall func(ctx context.Context, s *server, callers int) error
	}{
		{"gRPC uploads of 30 MiB", stallUploads},
		{"HTTP answers of 9 MiB", leaveAnswersUnread},
	} {
		s, err := b.serve(ctx, ":memory:")
		if err != nil {
			return err
		}
		stalled, hangUp := context.WithCancel(ctx)
		time.AfterFunc(b.stallTime, hangUp)
		err = kind.stall(stalled, s, b.stalledCallers)
		hangUp()
		peak := s.stop() >> 20
		if err != nil {
			return err
		}
		figures = append(figures, fmt.Sprintf("%d MiB for %s", peak, kind.name))
		highest = max(highest, peak)
	}
	row(fmt.Sprintf("Peak memory with %d stalled callers", b.stalledCallers), "under 512 MiB", strings.Join(figures, "; "), highest < 512)
	return nil
}

func stallUploads(ctx context.Context, s *server, callers int) error {
	request := &pb.ImportProjectRequest{Content: make([]byte, stalledUpload)}
	link := slowlink.Link{StopWritingAt: stalledUpload - 1000}
	var calls sync.WaitGroup
	defer calls.Wait()
	for range callers {
		conn, err := grpc.NewClient(s.callers[0].conn.Target(), grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithContextDialer(link.Dial))
		if err != nil {
			return err
		}
		calls.Go(func() {
			defer conn.Close()
			_, _ = pb.NewSolverServiceClient(conn).ImportProject(ctx, request) // it ends with ctx
		})
	}
	return nil
}

func leaveAnswersUnread(ctx context.Context, s *server, callers int) error {
	instance, err := smallProject(1)
	if err != nil {
		return err
	}
	instance.Notes = []*pb.Note{{Text: strings.Repeat("x", unreadAnswer)}}
	id, err := s.callers[0].submit(ctx, instance, nil)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.httpURL+"/v1/runs/"+id+"?includeInstance=true", nil)
	if err != nil {
		return err
	}
	var calls sync.WaitGroup
	defer calls.Wait()
	for range callers {
		calls.Go(func() {
			if response, err := http.DefaultClient.Do(request); err == nil {
				<-ctx.Done()
				_ = response.Body.Close()
			}
		})
	}
	return nil
}
