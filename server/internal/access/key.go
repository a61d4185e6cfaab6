package access

import (
	"crypto/rand"
	"crypto/sha256"
	"regexp"
	"strings"
)

// An owner's name has no "=" or ":", so it never equals a certificate's owner.
var ownerName = regexp.MustCompile(`^[\p{L}\p{N}._@+-]{1,128}$`)

// ValidOwner reports whether a name may own keys.
func ValidOwner(name string) bool { return ownerName.MatchString(name) }

// NewKey returns a random key and its id, which is the public part of the key.
func NewKey() (id, key string) {
	id = strings.ToLower(rand.Text()[:10])
	return id, "psk_" + id + "_" + strings.ToLower(rand.Text())
}

// Hash is what is stored of a key. A key holds 128 random bits, so it needs neither
// a salt nor a slow hash.
func Hash(key string) []byte {
	sum := sha256.Sum256([]byte(key))
	return sum[:]
}
