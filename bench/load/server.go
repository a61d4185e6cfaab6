//go:build unix

package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// server is a process, and one connection to it for each caller.
type server struct {
	callers             []caller
	httpURL, metricsURL string
	// stop ends the process and returns its peak resident memory in bytes.
	stop func() int64
}

func (b bench) serve(ctx context.Context, database string, flags ...string) (*server, error) {
	cmd := exec.CommandContext(ctx, b.binary, append([]string{"serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--metrics", "127.0.0.1:0", "--database", database, "--log-level", "warn"}, flags...)...)
	cmd.Stderr = os.Stderr
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	s := &server{}
	s.stop = sync.OnceValue(func() int64 {
		for _, c := range s.callers {
			_ = c.conn.Close()
		}
		peak, known := peakOfProcess(cmd.Process.Pid)
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait()
		if !known {
			peak = cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
			if runtime.GOOS != "darwin" {
				peak <<= 10
			}
		}
		return peak
	})
	var address string
	if _, err := fmt.Fscanf(bufio.NewReader(output), "grpc listening on %s\nhttp listening on %s\nmetrics listening on %s\n", &address, &s.httpURL, &s.metricsURL); err != nil {
		s.stop()
		return nil, errors.New("the server did not start")
	}
	for range b.callers {
		conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)))
		if err != nil {
			s.stop()
			return nil, err
		}
		s.callers = append(s.callers, caller{pb.NewSolverServiceClient(conn), conn})
	}
	return s, nil
}

// peakOfProcess asks Linux, whose rusage would count this process's own peak in.
func peakOfProcess(pid int) (bytes int64, known bool) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, err := fmt.Sscan(rest, &bytes)
	return bytes << 10, err == nil
}

// serveAll starts a replica for each list of flags.
func (b bench) serveAll(ctx context.Context, database string, replicas ...[]string) (servers []*server, err error) {
	for _, flags := range replicas {
		s, err := b.serve(ctx, database, flags...)
		if err != nil {
			stopAll(servers)
			return nil, err
		}
		servers = append(servers, s)
	}
	return servers, nil
}

// stopAll returns the highest of the servers' peaks.
func stopAll(servers []*server) (peak int64) {
	for _, s := range servers {
		peak = max(peak, s.stop())
	}
	return peak
}

func (s *server) metric(ctx context.Context, name string) (float64, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.metricsURL, nil)
	if err != nil {
		return 0, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if value, found := strings.CutPrefix(lines.Text(), name+" "); found {
			return strconv.ParseFloat(value, 64)
		}
	}
	return 0, fmt.Errorf("the server has no metric %s", name)
}

type caller struct {
	pb.SolverServiceClient
	conn *grpc.ClientConn
}

func (c caller) submit(ctx context.Context, instance *pb.Instance, options *pb.SolveOptions) (string, error) {
	created, err := c.CreateRun(ctx, &pb.CreateRunRequest{Instance: instance, Options: options})
	return created.GetRun().GetId(), err
}

func (c caller) cancel(ctx context.Context, id string) error {
	_, err := c.CancelRun(ctx, &pb.CancelRunRequest{RunId: id})
	return err
}

// watch returns the first message of a run that meets a condition.
func (c caller) watch(ctx context.Context, id string, met func(*pb.Progress) bool) (*pb.Progress, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := c.WatchRun(ctx, &pb.WatchRunRequest{RunId: id})
	for err == nil {
		var message *pb.WatchRunResponse
		message, err = stream.Recv()
		if err == nil && met(message.GetProgress()) {
			return message.GetProgress(), nil
		}
	}
	return nil, fmt.Errorf("watching run %s: %w", id, err)
}

// listen receives all of a run's messages but decodes only the last, since real
// watchers do that work on their own machines.
func (c caller) listen(ctx context.Context, id string) error {
	stream, err := c.WatchRun(ctx, &pb.WatchRunRequest{RunId: id})
	var last, next emptypb.Empty // keeps a message's bytes as unknown fields
	for err == nil {
		proto.Reset(&next)
		err = stream.RecvMsg(&next)
		if err == nil {
			last.ProtoReflect().SetUnknown(next.ProtoReflect().GetUnknown())
		}
	}
	if !errors.Is(err, io.EOF) {
		return fmt.Errorf("watching run %s: %w", id, err)
	}
	var message pb.WatchRunResponse
	if err := proto.Unmarshal(last.ProtoReflect().GetUnknown(), &message); err != nil || !ended(message.GetProgress()) {
		return errors.Join(fmt.Errorf("a watch of run %s ended without the result", id), err)
	}
	return nil
}

func ended(progress *pb.Progress) bool { return progress.GetResult() != nil }

func hasPlan(progress *pb.Progress) bool { return progress.GetPlan() != nil }
