package clitest

import (
	"testing"

	"github.com/paysched/paysched/internal/testcert"
)

// Certificates are the PEM files of a throwaway authority, of a server at
// 127.0.0.1 and of a caller.
type Certificates struct {
	CA, ServerCert, ServerKey, CallerCert, CallerKey string
}

// NewCertificates writes the files to folders that end with the test.
func NewCertificates(t testing.TB) Certificates {
	authority := testcert.NewAuthority(t)
	server, caller := authority.Issue(t, "server"), authority.Issue(t, "caller")
	return Certificates{authority.CertFile, server.CertFile, server.KeyFile, caller.CertFile, caller.KeyFile}
}
