package risk

import "github.com/paysched/paysched/solver/internal/lanes"

// shares says when in an activity its sums fall.
type shares struct{ atStart, atFinish, throughout lanes.Quad }

// postings lists the activities' costs, with whatever add puts in the other columns.
func (g *Game) postings(add func(s *shares, value float64)) (postings []lanes.Posting) {
	post := func(start, finish int32, sums lanes.Quad) {
		if sums != (lanes.Quad{}) {
			postings = append(postings, lanes.Posting{Start: int64(start), Finish: int64(finish), Sums: sums})
		}
	}
	for _, w := range g.work {
		var s shares
		if g.net.SpreadCosts {
			s.throughout[spent] = w.mode.Cost
		} else {
			s.atStart[spent] = w.mode.Cost * g.net.StartShare
			s.atFinish[spent] = w.mode.Cost * (1 - g.net.StartShare)
		}
		add(&s, w.value)
		post(w.tail, w.tail, s.atStart)
		post(w.head, w.head, s.atFinish)
		post(w.tail, w.head, s.throughout)
	}
	return postings
}

// addValuations adds what valuations pay for an activity, in the columns of a tariff.
func (g *Game) addValuations(s *shares, value float64) {
	earned := g.net.ProgressRatio() * value
	if g.measuresWork() {
		s.throughout[received], s.throughout[paid] = earned, earned
	} else if g.net.Basis.Valued() {
		s.atFinish[received], s.atFinish[paid] = earned, earned
	}
}

// addProgress adds an activity's value, in the columns of a cash book.
func (g *Game) addProgress(s *shares, value float64) {
	if g.net.Rigid {
		s.throughout[workDone] = value
	} else {
		s.atFinish[workDone] = value
	}
	if g.measuresWork() {
		s.throughout[payable] = value
	} else if !g.net.Basis.Fixed() {
		s.atFinish[payable] = value
	}
}
