package source

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paysched/paysched/formats/internal/text"
)

// Two names in ImportOptions.resource_prices stand for no one resource.
const (
	anyResource = "*"
	workingDay  = "day"
)

// Prices looks up the caller's price for a resource, whatever its letter case
// and spacing.
type Prices struct {
	byKey map[string]float64
	known map[string]string // the file's resources by key
}

func priceKey(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "")) }

// Prices returns the caller's resource prices.
func (f *File) Prices() *Prices {
	if f.prices == nil {
		f.prices = &Prices{byKey: make(map[string]float64), known: make(map[string]string)}
		for name, price := range f.Options.GetResourcePrices() {
			f.prices.byKey[priceKey(name)] = price
		}
	}
	return f.prices
}

// Of returns the price of a resource in the file, which may go by several names.
func (p *Prices) Of(names ...string) (price float64, ok bool) {
	price, ok = p.byKey[anyResource]
	for _, name := range names {
		key := priceKey(name)
		if key == "" || key == workingDay {
			continue
		}
		p.known[key] = name
		if own, named := p.byKey[key]; named {
			price, ok = own, true
		}
	}
	return price, ok
}

// OfDay returns the price of a working day of an activity that has no cost.
func (p *Prices) OfDay() (price float64, ok bool) {
	price, ok = p.byKey[workingDay]
	return price, ok
}

// CheckPrices faults prices that are no amounts, or that name nothing which a
// reader asked about.
func (f *File) CheckPrices() {
	const field = "options.resource_prices"
	prices, known := f.Options.GetResourcePrices(), f.Prices().known
	for _, name := range slices.Sorted(maps.Keys(prices)) {
		switch key := priceKey(name); {
		case !(prices[name] >= 0) || math.IsInf(prices[name], 0):
			f.FieldFault(field, "the price of %s must be 0 or more, not %v", text.Quote(name), prices[name])
		case key == workingDay:
		case len(known) == 0:
			f.FieldFault(field, "the file has no resource use to price; --cost-per-day or --costs gives it costs")
			return
		case key != anyResource && known[key] == "":
			f.FieldFault(field, "the file has no resource %s; it has %s", text.Quote(name), text.List(slices.Sorted(maps.Values(known))))
		}
	}
}
