package network

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
)

// Fingerprint identifies the problem and the order of its indices. Checkpoints
// store it, so what goes into it must not change.
func (n *Network) Fingerprint() string {
	var data []byte
	put := func(numbers ...float64) {
		for _, x := range numbers {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	put(float64(n.Payments), n.Ratio, n.Rate, n.StartShare, n.Return, float64(n.Deadline), n.Floor)
	put(n.Value...)
	for _, a := range n.Activities {
		put(float64(a.Tail), float64(a.Head), float64(len(a.Modes)))
		for _, mode := range a.Modes {
			put(float64(mode.Duration), mode.Cost)
		}
	}
	for _, l := range n.Links {
		put(float64(l.Tail), float64(l.Head), float64(l.Lag))
	}
	for _, event := range n.Payable {
		put(float64(event))
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}
