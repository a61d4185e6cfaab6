package clitest

import (
	"os"
	"path/filepath"
	"testing"
)

// Server is a "paysched serve" process on a loopback port and a database of its
// own. It ends with the test.
type Server struct {
	Address string

	t        testing.TB
	args     []string
	database string
	process  *Process
}

// Serve starts a server on a new database, with further flags.
func Serve(t testing.TB, args ...string) *Server {
	t.Helper()
	return ServeDatabase(t, filepath.Join(t.TempDir(), "runs.db"), args...)
}

// ServeDatabase starts a server on a given database, with further flags.
func ServeDatabase(t testing.TB, database string, args ...string) *Server {
	t.Helper()
	s := &Server{Address: "127.0.0.1:0", database: database, t: t, args: args}
	s.start()
	return s
}

func (s *Server) start() {
	s.t.Helper()
	s.process = Start(s.t, Command(s.t, append([]string{"serve", "--listen", s.Address, "--database", s.database}, s.args...)...))
	s.Address = s.process.Await(`grpc listening on (\S+)\n`)[1]
}

// Restart stops the server with a signal, and starts it at the same address.
func (s *Server) Restart(signal os.Signal) {
	s.t.Helper()
	s.process.Stop(signal)
	s.start()
}
