package server

import (
	"net"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExposureAllowsLoopbackProtectionOrInsecure(t *testing.T) {
	loopback, everywhere := &net.TCPAddr{IP: net.IPv6loopback}, &net.TCPAddr{}
	assert.NoError(t, exposure{}.check(loopback))
	assert.NoError(t, exposure{tls: true, authenticated: true}.check(everywhere))
	assert.NoError(t, exposure{insecure: true}.check(everywhere))
	assert.Error(t, exposure{tls: true}.check(everywhere))
	assert.Error(t, exposure{authenticated: true}.check(everywhere))
}
