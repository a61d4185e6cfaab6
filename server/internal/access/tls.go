package access

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
)

// LoadTLS reads a server's PEM files. With a client CA, every caller must show a
// certificate that it has signed.
func LoadTLS(certFile, keyFile, clientCAFile string) (*tls.Config, error) {
	pair := &keyPair{certFile: certFile, keyFile: keyFile}
	if err := pair.load(); err != nil {
		return nil, fmt.Errorf("the TLS certificate %s and key %s: %w", certFile, keyFile, err)
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: pair.get}
	if clientCAFile == "" {
		return config, nil
	}
	authorities, err := os.ReadFile(clientCAFile)
	if err != nil {
		return nil, fmt.Errorf("the client CA: %w", err)
	}
	config.ClientAuth, config.ClientCAs = tls.RequireAndVerifyClientCert, x509.NewCertPool()
	if !config.ClientCAs.AppendCertsFromPEM(authorities) {
		return nil, fmt.Errorf("the client CA %s holds no PEM certificate", clientCAFile)
	}
	return config, nil
}

// keyPair follows its files, so that a renewed certificate needs no restart.
type keyPair struct {
	certFile, keyFile string

	mu      sync.Mutex
	current *tls.Certificate
	read    time.Time
}

func (p *keyPair) load() error {
	p.read = time.Now()
	certificate, err := tls.LoadX509KeyPair(p.certFile, p.keyFile)
	if err == nil {
		p.current = &certificate
	}
	return err
}

func (p *keyPair) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.read) > time.Second {
		_ = p.load() // half-written files leave the old pair in use
	}
	return p.current, nil
}

// CertificateOwner names the caller behind a verified certificate in a way that
// survives its renewal, or returns "" if there is none.
func CertificateOwner(state *tls.ConnectionState) string {
	if state == nil || len(state.VerifiedChains) == 0 {
		return ""
	}
	var name string
	switch leaf := state.VerifiedChains[0][0]; {
	case len(leaf.URIs) > 0:
		name = "URI:" + leaf.URIs[0].String()
	case leaf.Subject.CommonName != "":
		name = leaf.Subject.String()
	case len(leaf.DNSNames) > 0:
		name = "DNS:" + leaf.DNSNames[0]
	case len(leaf.EmailAddresses) > 0:
		name = "email:" + leaf.EmailAddresses[0]
	default:
		name = fmt.Sprintf("SHA256:%x", sha256.Sum256(leaf.RawSubjectPublicKeyInfo))
	}
	return strings.ReplaceAll(name, "\x00", `\00`)
}

// PeerOwner is CertificateOwner for a gRPC call.
func PeerOwner(ctx context.Context) string {
	if caller, known := peer.FromContext(ctx); known {
		if info, secure := caller.AuthInfo.(credentials.TLSInfo); secure {
			return CertificateOwner(&info.State)
		}
	}
	return ""
}
