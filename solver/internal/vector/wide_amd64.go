//go:build !purego

package vector

import "golang.org/x/sys/cpu"

var wide = cpu.X86.HasAVX2

//go:noescape
func wideSet(out, a, b *float64, n int, wa, wb, c float64)

//go:noescape
func wideRaise(out, a, b *float64, n int, wa, wb, c float64)

//go:noescape
func wideMax(a, b *float64, n int, wa, wb, top float64) float64

//go:noescape
func wideRising(out, a, b *float64, n int, wa, wb, top float64) float64

//go:noescape
func wideFalling(out, a, b *float64, n int, wa, wb, top float64) float64
