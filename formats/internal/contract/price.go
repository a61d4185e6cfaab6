package contract

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

const (
	defaultMarkup = 0.15

	costsFromPrice = "costs_from_price"
)

// setPrice sets the earned values from a price or a markup. An unpriced file has none of its own.
func (d deal) setPrice(unpriced bool) {
	// JSON with terms and earned values may mean its zeros.
	lacksCosts := !HasCosts(d.instance.Activities...) && (d.blank || unpriced)
	switch {
	case d.given.Price == nil:
		d.addMarkup(unpriced)
	case lacksCosts:
		d.sharePrice()
		d.deriveCosts(unpriced)
	case d.given.Markup != nil:
		d.fault("price", "give the contract price or the markup, not both: with the file's costs, either one sets the other")
	default:
		d.sharePrice()
		d.doubtPrice()
	}
}

// doubtPrice warns of a price so far above the costs that they are probably only some of them.
func (d deal) doubtPrice() {
	const mostLikelyMarkup = 1
	cost := totalCost(d.instance)
	if markup := d.price()/cost - 1; cost > 0 && markup > mostLikelyMarkup {
		d.file.Note("doubtful_price", 1, "the price is %s times the file's costs of %s; if those are only some of the costs, "+
			"the contractor's NPV and funding are far out, and --costs gives the rest", wording.Trimmed(1+markup, 1), wording.Amount(cost))
	}
}

func (d deal) addMarkup(unpriced bool) {
	markup, ok := d.share("markup", d.given.Markup, unpriced, defaultMarkup, "on each activity's cost")
	if !ok {
		return
	}
	for _, a := range d.instance.Activities {
		a.EarnedValue = Tidy(firstMode(a).GetCost() * (1 + markup))
	}
}

// sharePrice shares the given price among the activities by their earned values or, failing
// those, their costs or their durations.
func (d deal) sharePrice() {
	activities, before := d.instance.Activities, d.price()
	for _, weigh := range []func(*pb.Activity) float64{
		(*pb.Activity).GetEarnedValue,
		func(a *pb.Activity) float64 { return firstMode(a).GetCost() },
		func(a *pb.Activity) float64 { return float64(firstMode(a).GetDuration()) },
	} {
		weights, total := make([]float64, len(activities)), 0.0
		for i, a := range activities {
			weights[i] = weigh(a)
			total += weights[i]
		}
		if total == 0 {
			continue
		}
		if slices.Min(weights) < 0 || math.IsNaN(total) || math.IsInf(total, 0) {
			return // The validation names the activity.
		}
		for i, cents := range apportion(int64(math.Round(100*d.given.GetPrice())), weights, total) {
			activities[i].EarnedValue = float64(cents) / 100
		}
		if before > 0 {
			d.rescaleTypedShares(d.price() / before)
		}
		return
	}
	d.fault("price", "the price cannot be shared among activities that have no value, cost or duration")
}

// apportion splits a whole number in proportion to weights, by the largest remainders.
func apportion(whole int64, weights []float64, total float64) []int64 {
	parts := make([]int64, len(weights))
	remainders := make([]float64, len(weights))
	var weighted []int
	left := whole
	for i, weight := range weights {
		exact := float64(whole) * (weight / total)
		parts[i] = min(int64(exact), left)
		remainders[i] = exact - float64(parts[i])
		left -= parts[i]
		if weight > 0 {
			weighted = append(weighted, i)
		}
	}
	slices.SortStableFunc(weighted, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for k := range int(left) {
		parts[weighted[k%len(weighted)]]++
	}
	return parts
}

// deriveCosts gives a file without costs those that the markup leaves of the price.
func (d deal) deriveCosts(byDuration bool) {
	markup, _ := d.share("markup", d.given.Markup, true, defaultMarkup, "on each activity's cost")
	if markup == -1 {
		d.fault("markup", "a markup of -100%% leaves no way to work out costs from the price")
		return
	}
	for _, a := range d.instance.Activities {
		for _, mode := range a.GetModes() {
			mode.Cost = Tidy(a.EarnedValue / (1 + markup))
		}
	}
	by := "earned value"
	if byDuration {
		by = "duration, which is a rough guess"
	}
	d.file.Note(costsFromPrice, len(d.instance.Activities), "the file has no costs, so the price is shared by %s, and costs are what a markup of %s leaves; --costs gives real ones",
		by, wording.Percent(markup))
}
