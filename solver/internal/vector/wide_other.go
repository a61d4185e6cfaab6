//go:build !amd64 || purego

package vector

const wide = false

const noWide = "vector: no wide version on this platform"

func wideSet(_, _, _ *float64, _ int, _, _, _ float64)             { panic(noWide) }
func wideRaise(_, _, _ *float64, _ int, _, _, _ float64)           { panic(noWide) }
func wideMax(_, _ *float64, _ int, _, _, _ float64) float64        { panic(noWide) }
func wideRising(_, _, _ *float64, _ int, _, _, _ float64) float64  { panic(noWide) }
func wideFalling(_, _, _ *float64, _ int, _, _, _ float64) float64 { panic(noWide) }
