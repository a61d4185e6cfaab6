package report

import "math"

// plot places times and sums in a drawing. Its exported fields are for the layout.
type plot struct {
	Width, Height     float64
	Left, Right, Zero float64
	Times, Sums       []tick
	Peak              *marker

	span, lowest, highest float64
}

// marker is a labelled point, or a labelled line down to Y2.
type marker struct {
	X, Y, Y2 float64
	Side     string
	Text     string
}

// The room around a plot for its labels.
const leftRoom, rightRoom, topRoom, bottomRoom = 52.0, 24.0, 12.0, 26.0

func newPlot(width, height float64, axis timeAxis, low, high float64) plot {
	const sumSteps, roomForATime = 6, 80
	if high-low < 0.01 {
		high = low + 1
	}
	step := roundStep(high-low, sumSteps)
	first, last := math.Floor(low/step), math.Ceil(high/step)
	p := plot{Width: width, Height: height, Left: leftRoom, Right: width - rightRoom, span: axis.span, lowest: first * step, highest: last * step}
	p.Zero = p.y(0)
	for n := first; n <= last; n++ {
		p.Sums = append(p.Sums, tick{p.y(n * step), short(n * step)})
	}
	for _, t := range axis.ticks(int(width / roomForATime)) {
		p.Times = append(p.Times, tick{p.x(t.At), t.Label})
	}
	return p
}

func (p *plot) x(t float64) float64 { return rounded(p.Left + t/p.span*(p.Right-p.Left)) }

func (p *plot) y(sum float64) float64 {
	bottom := p.Height - bottomRoom
	return rounded(bottom - (sum-p.lowest)/(p.highest-p.lowest)*(bottom-topRoom))
}

// mark puts a label on the left where there is room, since lines rise to the right.
func (p *plot) mark(t int32, sum float64, text string) *marker {
	const roomForALabel = 180
	m := &marker{X: p.x(float64(t)), Y: p.y(sum), Side: "start", Text: text}
	if m.X > p.Left+roomForALabel {
		m.Side = "end"
	}
	return m
}
