package staging

// work is a set of activities, with a bit for each of those that earn something.
type work []uint64

func newWork(activities int) work { return make(work, (activities+63)/64) }

func (w work) add(activity int) { w[activity/64] |= 1 << (activity % 64) }

func (w work) addAll(other work) {
	for i, word := range other {
		w[i] |= word
	}
}

// priceList values sets of activities eight at a time. Entry [i][b] is the value of those
// among activities 8i to 8i+7 whose bits are set in b.
type priceList [][256]float64

func newPriceList(earned []float64) priceList {
	list := make(priceList, (len(earned)+7)/8)
	for i, value := range earned {
		values, bit := &list[i/8], 1<<(i%8)
		for lower := range bit {
			values[bit|lower] = values[lower] + value
		}
	}
	return list
}

// take adds some work to what is paid for, and returns the value of the part that is new.
func (p priceList) take(paid, more work) (value float64) {
	for i, word := range more {
		fresh := word &^ paid[i]
		paid[i] |= word
		for eighth := 8 * i; fresh != 0; eighth++ {
			value += p[eighth][uint8(fresh)]
			fresh >>= 8
		}
	}
	return value
}
