//go:build !amd64 || purego

package lanes

var wide = false

const noWide = "lanes: no wide version on this platform"

func wideFill(_ *Row, _ int32)                                { panic(noWide) }
func wideDeviate(_, _ *Row, _ *Deck[int32], _ *Keys, _ int32) { panic(noWide) }
func wideScale(_ *Row, _ *Factors, _ *Deck[float32], _ *Keys, _ int32, _ float32, _ *Rounding) {
	panic(noWide)
}
func wideQuantile(_, _ *Row, _ *ByLevel, _ *Triangle, _ *Rounding)   { panic(noWide) }
func wideRaise(_, _ *Row, _ int32)                                   { panic(noWide) }
func wideFollow(_, _, _ *Row, _ int32)                               { panic(noWide) }
func wideSubtract(_, _, _ *Row)                                      { panic(noWide) }
func wideCatch(_, _, _ *Row)                                         { panic(noWide) }
func wideLeast(_ *Row) int32                                         { panic(noWide) }
func wideAddPoints(_ *Sums, _ *Quad, _ *Row, _ *Quad)                { panic(noWide) }
func wideAddSpans(_ *Sums, _ *Quad, _ *float64, _, _ *Row, _ *Quad)  { panic(noWide) }
func wideAddPointSlopes(_ *Slopes, _ *float32, _ *Row, _ float32)    { panic(noWide) }
func wideAddSpanSlopes(_ *Slopes, _ *float32, _, _ *Row, _ float32)  { panic(noWide) }
func wideRoute(_, _ *Slopes, _, _ *Row, _ int32)                     { panic(noWide) }
func wideSumAt(_ *[8]float32, _ *Slopes, _ *Row, _ int32, _ float32) { panic(noWide) }
func widePost(_ *Quad, _ *Posting, _ int, _ *int32, _ *float64)      { panic(noWide) }
func wideAddUp(_ *Quad, _ int)                                       { panic(noWide) }
