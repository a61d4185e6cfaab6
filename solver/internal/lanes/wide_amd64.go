//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

var wide = cpu.X86.HasAVX2

//go:noescape
func wideFill(out *Row, value int32)

//go:noescape
func wideDeviate(out, common *Row, deck *Deck[int32], keys *Keys, key int32)

//go:noescape
func wideScale(out *Row, common *Factors, deck *Deck[float32], keys *Keys, key int32, planned float32, r *Rounding)

//go:noescape
func wideQuantile(out, levels *Row, probabilities *ByLevel, t *Triangle, r *Rounding)

//go:noescape
func wideRaise(head, tail *Row, lag int32)

//go:noescape
func wideFollow(head, tail, duration *Row, limit int32)

//go:noescape
func wideSubtract(out, a, b *Row)

//go:noescape
func wideCatch(due, payment, finish *Row)

//go:noescape
func wideLeast(row *Row) int32

//go:noescape
func wideAddPoints(sums *Sums, table *Quad, times *Row, weights *Quad)

//go:noescape
func wideAddSpans(sums *Sums, totals *Quad, inverses *float64, start, finish *Row, weights *Quad)

//go:noescape
func wideAddPointSlopes(slopes *Slopes, table *float32, times *Row, weight float32)

//go:noescape
func wideAddSpanSlopes(slopes *Slopes, totals *float32, start, finish *Row, weight float32)

//go:noescape
func wideRoute(to, from *Slopes, tail, head *Row, lag int32)

//go:noescape
func wideSumAt(parts *[8]float32, slopes *Slopes, times *Row, time int32, keep float32)

//go:noescape
func widePost(changes *Quad, postings *Posting, count int, times *int32, inverses *float64)

//go:noescape
func wideAddUp(totals *Quad, count int)
