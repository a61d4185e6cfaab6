package timing

// The loops here compare with if rather than max, whose care for NaN is slow.

func fill(table []float64, value float64) {
	for i := range table {
		table[i] = value
	}
}

func add(sum, table []float64) {
	table = table[:len(sum)]
	for i := range sum {
		sum[i] += table[i]
	}
}

func argmax(table []float64) int {
	best, top := 0, table[0]
	for i, v := range table {
		if v > top {
			best, top = i, v
		}
	}
	return best
}

// risingMaxima sets out[i] to the maximum of -in[j] over j ≤ i+shift, for shift ≥ 0.
func risingMaxima(out, in []float64, shift int) {
	least := in[0]
	shift = min(shift, len(in))
	for _, v := range in[:shift] {
		if v < least {
			least = v
		}
	}
	in = in[shift:]
	paired := out[:min(len(out), len(in))]
	in = in[:len(paired)]
	for i, v := range in {
		if v < least {
			least = v
		}
		paired[i] = -least
	}
	fill(out[len(paired):], -least)
}

// fallingMaxima sets out[i] to the maximum of -in[j] over j ≥ i+shift, for
// len(out)+shift ≤ len(in).
func fallingMaxima(out, in []float64, shift int) {
	least := in[len(in)-1]
	end := max(0, len(out)+shift)
	for _, v := range in[end:] {
		if v < least {
			least = v
		}
	}
	in = in[min(end, max(0, shift)):end]
	paired := out[len(out)-len(in):][:len(in)]
	for i := len(in) - 1; i >= 0; i-- {
		if v := in[i]; v < least {
			least = v
		}
		paired[i] = -least
	}
	fill(out[:len(out)-len(in)], -least)
}

func least(table []float64) float64 {
	low := table[0]
	for _, v := range table {
		if v < low {
			low = v
		}
	}
	return low
}

// bestWorth is the maximum of weight·discount[i] − message[i], or -Inf.
func bestWorth(weight float64, discount, message []float64) float64 {
	best := minusInf
	discount = discount[:len(message)]
	for i, m := range message {
		if v := weight*discount[i] - m; v > best {
			best = v
		}
	}
	return best
}
