package staging

import "math"

const (
	// firstRoom is the share by which a loosened rule gives way further, so that a search has
	// some choice. It doubles each time that a search finds no plan.
	firstRoom = 0.03
	roomTurns = 4
)

// loosen gives way to the list of stages with the least strain, and then further until the
// opening of a search keeps the rules.
func (f *fitting) loosen(milestones []bool) Fitted {
	wanted := boundsOf(f.net)
	f.kept = f.all.opening(f.net, f.loose, f.feasible, f.stopped)
	if f.kept == nil {
		return f.result(false)
	}
	needed, room := shapeOf(f.net.LedgerOf(f.kept).Payments), firstRoom
	for range roomTurns {
		f.loose.bound(f.net, f.admitting(wanted, needed, room))
		isKept := f.net.Accepts(f.net.Booked(f.kept))
		if isKept && f.loose.Names {
			if packages, activities := f.fewestNames(milestones); len(packages)+len(activities) > 0 {
				fitted := f.result(true)
				fitted.Packages, fitted.Activities = packages, activities
				return fitted
			}
		}
		plan := f.all.Opening(f.net, f.feasible, f.stopped)
		if plan == nil || f.stopped() {
			break
		}
		if f.net.Accepts(plan) {
			return f.result(true)
		}
		if !isKept {
			break // A rule that may not give way is in the way.
		}
		needed = needed.widened(shapeOf(f.net.LedgerOf(plan).Payments))
		room *= 2
	}
	return f.result(false)
}

// admitting loosens each bound that a shape misses, to a round figure with a share of room.
func (f *fitting) admitting(bounds, needed shape, room float64) shape {
	price := f.net.Price
	wholePercentUp := func(sum float64) float64 { return math.Ceil(math.Ceil(100*sum*(1+room)/price)*price) / 100 }
	if needed.least < bounds.least {
		bounds.least = math.Floor(100*price*twoDigitsDown(needed.least*(1-room)/price)) / 100
	}
	if needed.largest > bounds.largest {
		bounds.largest = wholePercentUp(needed.largest)
	}
	if needed.last > bounds.last {
		bounds.last = wholePercentUp(needed.last)
	}
	if needed.shortest < bounds.shortest {
		bounds.shortest = int32(float64(needed.shortest) * (1 - room))
	}
	if needed.longest > bounds.longest {
		bounds.longest = int32(float64(needed.longest) * (1 + room))
	}
	return bounds
}

// twoDigitsDown turns 0.012345 into 0.012. The number is above 0.
func twoDigitsDown(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x))-1)
	return math.Floor(x/unit) * unit
}
