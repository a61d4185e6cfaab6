package server_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
	"google.golang.org/grpc/codes"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/servertest"
)

// A limit on the size of the server's files makes its writes fail as on a full disk,
// and needs no privileges.
func TestAFullDiskGivesUnavailableAndRecovers(t *testing.T) {
	t.Parallel()
	p := launch(t, servertest.SQLiteFile(t))
	w := &witness{id: p.Submit(servertest.Endless)}
	stream := w.advance(p.Caller)

	var room unix.Rlimit
	require.NoError(t, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, nil, &room))
	require.NoError(t, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1, Max: room.Max}, nil))
	assertCode(t, codes.Unavailable, errorOf(p.CreateRun(p.Ctx, &pb.CreateRunRequest{Instance: servertest.Instance(t)})))
	assertCode(t, codes.Unavailable, errorOf(p.CancelRun(p.Ctx, &pb.CancelRunRequest{RunId: w.id})))
	assertCode(t, codes.Unavailable, stream.Drain())
	w.keep(stream)
	assert.False(t, p.Healthy())

	require.NoError(t, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &room, nil))
	servertest.Until(t, "the server is healthy", p.Healthy)
	assert.EqualValues(t, 3, p.Watch(p.Submit(3), 0).End().GetIteration())
	w.keep(w.advance(p.Caller))
	p.Cancel(w.id)
	w.verify(t, p.Caller)
	assert.Len(t, listIDs(t, p.Caller, &pb.ListRunsRequest{}), 2, "the refused run was not made")
}
