package paper

import "math/bits"

const none = -1

// worklist is a set of nodes that a sweep empties in topological order, or in its
// reverse, so that a change spreads with one visit to each node that it reaches.
type worklist struct {
	words []uint64
	size  int
}

func newWorklist(nodes int) worklist { return worklist{words: make([]uint64, nodes/64+1)} }

func (w *worklist) add(v int32) {
	word := &w.words[v>>6]
	w.size += int(^*word >> (v & 63) & 1)
	*word |= 1 << (v & 63)
}

// takeAbove removes the lowest node, given one that none is below.
func (w *worklist) takeAbove(v int32) int32 {
	if w.size == 0 {
		return none
	}
	i := v >> 6
	for w.words[i] == 0 {
		i++
	}
	return w.take(i, bits.TrailingZeros64(w.words[i]))
}

// takeBelow removes the highest node, given one that none is above.
func (w *worklist) takeBelow(v int32) int32 {
	if w.size == 0 {
		return none
	}
	i := v >> 6
	for w.words[i] == 0 {
		i--
	}
	return w.take(i, bits.Len64(w.words[i])-1)
}

func (w *worklist) take(word int32, bit int) int32 {
	w.words[word] &^= 1 << (bit & 63)
	w.size--
	return word<<6 | int32(bit)
}
