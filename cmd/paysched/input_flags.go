package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// inputFlags say how to read FILE, and which contract terms to put on it. An
// empty string is a flag that was not given.
type inputFlags struct {
	terms termFlags

	project, encoding, sheet, period, decimalSeparator string
	hoursPerDay, daysPerWeek, costs, costPerDay        string
	ignoreDates, remaining                             bool
	columns, resourcePrices                            []string
}

// register adds the flags.
func (f *inputFlags) register(cmd *cobra.Command) {
	f.terms.register(cmd)
	f.registerReading(cmd)
}

// registerReading adds only the flags that say how to read the file.
func (f *inputFlags) registerReading(cmd *cobra.Command) {
	addFlagGroup(cmd, "Reading the schedule", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.project, "project", "", "`name` of the project to read from a file that holds several")
		flags.BoolVar(&f.remaining, "remaining", false, "plan what is left of a project under way, from its data date")
		flags.BoolVar(&f.ignoreDates, "ignore-dates", false, "place activities by their links only, without the file's date constraints")
		flags.StringVar(&f.period, "period", "", "`unit` of time: day (the default) or hour")
		flags.StringVar(&f.costs, "costs", "", "take costs from a CSV or xlsx `file` with ID and Cost columns")
		flags.StringVar(&f.costPerDay, "cost-per-day", "", "`amount` that a working day costs, for activities without a cost")
		flags.StringArrayVar(&f.resourcePrices, "resource-price", nil, "price of a unit of a resource, as `name=amount`; * names all others (may be repeated)")
		flags.StringVar(&f.encoding, "encoding", "", "`name` of the file's text encoding, such as windows-1251")
		flags.StringVar(&f.sheet, "sheet", "", "`name` of the workbook's sheet to read")
		flags.StringArrayVar(&f.columns, "column", nil, "read a table's `field=header`, such as duration=Days; costs., draft. or durations. before the field means that table (may be repeated)")
		flags.StringVar(&f.decimalSeparator, "decimal-separator", "", "a table's decimal `mark`: . or ,")
		flags.StringVar(&f.hoursPerDay, "hours-per-day", "", "working `hours` in a table's day (default 8)")
		flags.StringVar(&f.daysPerWeek, "days-per-week", "", "working `days` in a table's week, 5 to 7 (default: what its dates show, or 5)")
	})
}

// options holds everything but the cost table.
func (f *inputFlags) options(p *inputParser) *pb.ImportOptions {
	options := &pb.ImportOptions{
		Project:          f.project,
		Encoding:         f.encoding,
		Sheet:            f.sheet,
		DecimalSeparator: f.decimalSeparator,
		IgnoreDates:      f.ignoreDates,
		Remaining:        f.remaining,
		Period:           p.period(f.period),
		Columns:          p.pairs("--column", "duration=Days", f.columns),
		ResourcePrices:   make(map[string]float64),
	}
	for name, text := range p.pairs("--resource-price", "R1=250", f.resourcePrices) {
		if price := p.amount("--resource-price", text); price != nil {
			options.ResourcePrices[name] = *price
		}
	}
	if price := p.amount("--cost-per-day", f.costPerDay); price != nil {
		options.ResourcePrices["day"] = *price
	}
	if hours := p.amount("--hours-per-day", f.hoursPerDay); hours != nil {
		options.HoursPerDay = *hours
	}
	if days := p.count("--days-per-week", f.daysPerWeek); days != nil {
		options.DaysPerWeek = *days
	}
	return options
}
