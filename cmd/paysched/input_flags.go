package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// inputFlags say how to read FILE, and which contract terms to put on it. An
// empty string is a flag that was not given.
type inputFlags struct {
	payments, retention, annualRate, markup, clientReturn string
	deadline, floor, startDate, costShareAtStart          string
	payAt                                                 []string

	project, encoding, sheet, period, decimalSeparator, costPerDay string
	columns, resourcePrices                                        []string
}

// register adds the flags.
func (f *inputFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.payments, "payments", "", "`number` of payments, the last one included")
	flags.StringVar(&f.retention, "retention", "", "`share` of earned value held back until the end, such as 10%")
	flags.StringVar(&f.annualRate, "annual-rate", "", "yearly discount `rate`, such as 8%")
	flags.StringVar(&f.markup, "markup", "", "set earned values to cost plus this `share`, such as 15%")
	flags.StringVar(&f.clientReturn, "client-return", "", "`amount` that the client gains when the project ends")
	flags.StringVar(&f.deadline, "deadline", "", "latest end, in `periods` or as a date (YYYY-MM-DD)")
	flags.StringVar(&f.floor, "floor", "", "least NPV that the contractor accepts, an `amount`")
	flags.StringSliceVar(&f.payAt, "pay-at", nil, "where payments may fall: milestones, all, or `ids` of activities or events")
	flags.StringVar(&f.startDate, "start-date", "", "first `day` of work (YYYY-MM-DD)")
	flags.StringVar(&f.costShareAtStart, "cost-share-at-start", "", "`share` of an activity's cost due at its start, such as 50%")

	flags.StringVar(&f.project, "project", "", "`name` of the project to read from a file that holds several")
	flags.StringVar(&f.encoding, "encoding", "", "`name` of the file's text encoding, such as windows-1251")
	flags.StringVar(&f.sheet, "sheet", "", "`name` of the workbook's sheet to read")
	flags.StringVar(&f.period, "period", "", "`unit` of time: day (the default) or hour")
	flags.StringVar(&f.decimalSeparator, "decimal-separator", "", "a table's decimal `mark`: . or ,")
	flags.StringArrayVar(&f.columns, "column", nil, "read a table's `field=header`, such as duration=Days (may be repeated)")
	flags.StringArrayVar(&f.resourcePrices, "resource-price", nil, "price of a unit of a resource, as `name=amount`; * names all others (may be repeated)")
	flags.StringVar(&f.costPerDay, "cost-per-day", "", "`amount` that a working day costs, for activities without a cost")
}

// request holds everything but the file.
func (f *inputFlags) request() (*pb.ImportProjectRequest, error) {
	var p inputParser
	terms := &pb.ContractTerms{
		Payments:         p.count("--payments", f.payments),
		Retention:        p.share("--retention", f.retention),
		AnnualRate:       p.share("--annual-rate", f.annualRate),
		Markup:           p.share("--markup", f.markup),
		CostShareAtStart: p.share("--cost-share-at-start", f.costShareAtStart),
		ClientReturn:     p.amount("--client-return", f.clientReturn),
		Floor:            p.amount("--floor", f.floor),
		Deadline:         f.deadline,
		StartDate:        f.startDate,
		PayAt:            f.payAt,
	}
	options := &pb.ImportOptions{
		Project:          f.project,
		Encoding:         f.encoding,
		Sheet:            f.sheet,
		DecimalSeparator: f.decimalSeparator,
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
	if p.faults != nil {
		return nil, &solver.ValidationError{Violations: p.faults}
	}
	return &pb.ImportProjectRequest{Options: options, Terms: terms}, nil
}

// inputParser reads flags' values and collects their faults.
type inputParser struct{ faults []solver.Violation }

func (p *inputParser) fault(flag, format string, args ...any) {
	p.faults = append(p.faults, solver.Violation{Field: flag, Description: fmt.Sprintf(format, args...)})
}

func (p *inputParser) count(flag, text string) *int32 {
	if text == "" {
		return nil
	}
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	if err != nil {
		p.fault(flag, "%q is not a whole number", text)
	}
	return new(int32(n))
}

var groupedAmount = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)

func (p *inputParser) amount(flag, text string) *float64 {
	if text == "" {
		return nil
	}
	plain := strings.TrimSpace(text)
	if groupedAmount.MatchString(plain) {
		plain = strings.ReplaceAll(plain, ",", "")
	}
	amount, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		p.fault(flag, "%q is not an amount such as 1500000 or 1,500,000.50", text)
	}
	return &amount
}

func (p *inputParser) share(flag, text string) *float64 {
	if text == "" {
		return nil
	}
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	number = strings.Replace(strings.TrimSpace(number), ",", ".", 1)
	if percent {
		number += "e-2" // exact where a division is not
	}
	share, err := strconv.ParseFloat(number, 64)
	if err != nil {
		p.fault(flag, "%q is not a share such as 10%% or 0.1", text)
	} else if !percent && share >= 1 {
		p.fault(flag, "%q needs a percent sign: write %g%%, or %g%% if that is meant", text, share, 100*share)
	}
	return &share
}

func (p *inputParser) period(text string) pb.PeriodUnit {
	switch strings.TrimSuffix(strings.ToLower(text), "s") {
	case "":
	case "day":
		return pb.PeriodUnit_PERIOD_UNIT_DAY
	case "hour":
		return pb.PeriodUnit_PERIOD_UNIT_HOUR
	default:
		p.fault("--period", "%q is neither day nor hour", text)
	}
	return pb.PeriodUnit_PERIOD_UNIT_UNSPECIFIED
}

// pairs reads name=value arguments. Commas part several pairs only where every
// part is a pair, as a header or an amount may hold a comma.
func (p *inputParser) pairs(flag, example string, arguments []string) map[string]string {
	pairs := make(map[string]string)
	for _, argument := range arguments {
		parts := strings.Split(argument, ",")
		if len(parts) != strings.Count(argument, "=") {
			parts = []string{argument}
		}
		for _, part := range parts {
			name, value, _ := strings.Cut(part, "=")
			if name == "" || value == "" {
				p.fault(flag, "%q is not of the form %s", part, example)
			}
			pairs[strings.TrimSpace(name)] = value
		}
	}
	return pairs
}
