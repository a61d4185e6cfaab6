// Package slowlink makes the connections of slow and stalled callers, for tests and
// benchmarks.
package slowlink

import (
	"context"
	"net"
	"time"
)

// Link describes a connection. The zero value is an ordinary one, with a small buffer
// for what it has not read.
type Link struct {
	// BytesASecond limits each direction, unless it is 0.
	BytesASecond int
	// StopWritingAt, unless 0, is after how many bytes the rest is lost on the way.
	StopWritingAt int
}

// Dial connects to a TCP address.
func (l Link) Dial(ctx context.Context, address string) (net.Conn, error) {
	raw, err := (&net.Dialer{}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	return &conn{Conn: raw, link: l}, raw.(*net.TCPConn).SetReadBuffer(256 << 10)
}

type conn struct {
	net.Conn
	link    Link
	written int
}

func (c *conn) Read(into []byte) (int, error) {
	n, err := c.Conn.Read(into[:min(len(into), 16<<10)])
	c.pace(n)
	return n, err
}

func (c *conn) Write(content []byte) (int, error) {
	passed := content
	if c.link.StopWritingAt > 0 {
		passed = content[:min(len(content), c.link.StopWritingAt-c.written)]
	}
	c.pace(len(passed))
	n, err := c.Conn.Write(passed)
	c.written += n
	if err != nil {
		return n, err
	}
	return len(content), nil
}

func (c *conn) pace(bytes int) {
	if c.link.BytesASecond > 0 {
		time.Sleep(time.Duration(bytes) * time.Second / time.Duration(c.link.BytesASecond))
	}
}
