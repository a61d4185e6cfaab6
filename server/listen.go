package server

import (
	"fmt"
	"net"
	"strconv"
	"strings"
)

// exposure is what protects a listener.
type exposure struct{ tls, authenticated, insecure bool }

// listen checks the address that a name resolves to, and binds that same one.
func (e exposure) listen(address string) (net.Listener, error) {
	if _, err := strconv.ParseUint(address, 10, 16); err == nil {
		address = "127.0.0.1:" + address
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q, which should be HOST:PORT: %w", address, err)
	}
	if err := e.check(resolved); err != nil {
		return nil, err
	}
	listener, err := net.ListenTCP("tcp", resolved)
	if err != nil {
		return nil, err
	}
	return listener, nil
}

func (e exposure) check(address *net.TCPAddr) error {
	var missing []string
	if !e.tls {
		missing = append(missing, "TLS (--tls-cert and --tls-key)")
	}
	if !e.authenticated {
		missing = append(missing, `authentication ("paysched key create", --require-key or --tls-client-ca)`)
	}
	if len(missing) == 0 || e.insecure || isLoopback(address) {
		return nil
	}
	return fmt.Errorf("refusing to listen on %s, which is beyond loopback, without %s; --insecure allows it", address, strings.Join(missing, " and "))
}

func isLoopback(address net.Addr) bool { return address.(*net.TCPAddr).IP.IsLoopback() }

func loopbackByDefault(address string) string {
	if strings.HasPrefix(address, ":") {
		return "127.0.0.1" + address
	}
	return address
}
