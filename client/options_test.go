package client

import (
	"crypto/tls"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAKeyLeavesTheMachineUnencryptedOnlyOnRequest(t *testing.T) {
	for address, local := range map[string]bool{
		"127.0.0.1:7420": true, "[::1]:7420": true, "LOCALHOST:7420": true, ":7420": true, "dns:///localhost:7420": true, "unix:/run/p.sock": true,
		"192.0.2.1:7420": false, "solver.example:7420": false, "localhost.example:7420": false, "solver.example": false, "dns://localhost:53/solver.example": false,
	} {
		assert.Equal(t, !local, settings{apiKey: "k"}.exposesKey(address), address)
		assert.False(t, settings{}.exposesKey(address), address)
		assert.False(t, settings{apiKey: "k", plaintextKey: true}.exposesKey(address), address)
		assert.False(t, settings{apiKey: "k", tls: &tls.Config{}}.exposesKey(address), address)
	}
}

func TestAKeyThatCannotBeAHeaderIsRefusedWithoutBeingShown(t *testing.T) {
	_, err := settingsOf([]Option{WithAPIKey("sec\nret")})
	assert.EqualError(t, err, "api_key: the key holds a character that is not printable ASCII")
}
