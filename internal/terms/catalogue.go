package terms

import (
	"math"

	"github.com/paysched/paysched/internal/basis"
)

func namesWork(b basis.Basis) bool { return b.Choice == basis.ChoosesStages }
func drafted(b basis.Basis) bool   { return b.Amount == basis.AsDrafted }

// All lists every field of ContractTerms, in the order that people see them.
var All = []Term{
	{
		Field: "preset", OtherFlag: "contract", Kind: Words, Group: Contract,
		Label: "Start from", Noun: "the preset", Example: "typical",
		Help: "A usual set of terms, which any other term overrides.",
	},
	{
		Field: "for_proposal", NoFlag: true, Kind: Switch, Group: Contract,
		Label: "For a proposal", Noun: "the preparation for a proposal",
		Help: "Takes the typical terms wherever neither the file nor another term gives one.",
	},
	{
		Field: "basis", Kind: Basis, Group: Contract,
		Label: "Payments are based on", Noun: "the basis", Example: "deliverables",
		Help: "What is paid for.",
		Sets: Stored{Field: "basis", Title: "Payment basis"},
	},
	{
		Field: "payments", Kind: Count, Range: whole(1, MaxPayments), Group: Contract, On: basis.Basis.Chosen,
		Label: "Payments", Noun: "the number of payments", Example: "12",
		Help: "How many payments to plan, the last one included.",
		Sets: Stored{Field: "payments"},
	},
	{
		Field: "max_deliverables", Kind: Count, Range: whole(1, MaxDeliverables), Group: Contract, On: namesWork, Private: true,
		Label: "Names in a stage", Noun: "the number of names in a stage", Example: "4",
		Help: "On deliverables: the most packages and activities that one stage names.",
		Sets: Stored{Field: "max_deliverables", Range: whole(1, MaxDeliverables)},
	},
	{
		Field: "pay_at", Kind: List, Group: Contract, On: basis.Basis.Chosen, Private: true,
		Label: "Pay at", Noun: "where payments may fall", Example: "milestones",
		Help: "Where a payment may fall: milestones, all, or ids with commas. On deliverables also packages, or their ids.",
		Sets: Stored{Field: "payable_events", Title: "Payments may fall at"},
	},
	{
		Field: "milestones", NoFlag: true, Kind: Draft, Group: Contract, On: drafted,
		Label: "Draft", Noun: "the draft",
		Help: "Your own payment schedule.",
		Sets: Stored{Field: "milestones", Title: "Milestones"},
	},
	{
		Field: "milestone_table", OtherFlag: "milestones", Kind: File, Group: Contract, On: drafted,
		Label: "Upload a draft", Noun: "the draft's table",
		Help: "Your own payment schedule as CSV or xlsx, such as an exported plan.",
	},
	{
		Field: "valuations", Kind: Words, Group: Contract, On: basis.Basis.Valued,
		Label: "Valuations", Noun: "the time of valuations", Example: "monthly",
		Help: "When work is valued: monthly for month ends, or at an interval such as 4w.",
		Sets: Stored{Field: "valuation_times"},
	},

	{
		Field: "payment_delay", Kind: Length, Group: Cash,
		Label: "Payment delay", Noun: "the payment delay", Example: "28d",
		Help: "How long after it falls due the money arrives.",
		Sets: Stored{Field: "payment_delay", Range: periods(MaxDeadline)},
	},
	{
		Field: "advance", Kind: Sum, Group: Cash,
		Label: "Advance", Noun: "the advance", Example: "10%",
		Help: "Paid at the start, and recovered from the payments in proportion.",
		Sets: Stored{Field: "advance_ratio", Noun: "the advance ratio", Range: fraction},
	},
	{
		Field: "retention", Kind: Share, Range: percentage, Group: Cash,
		Label: "Retention", Noun: "the retention", Example: "5%",
		Help: "Held back from each payment until the end. For retention that stops at a limit, give the limit.",
		Sets: Stored{Field: "payment_ratio", Noun: "the payment ratio", Range: fraction},
	},
	{
		Field: "defects_share", Kind: Share, Range: percentage, Group: Cash,
		Label: "Retention held for defects", Noun: "the share of the retention that is held for defects", Example: "50%",
		Help: "The part of the retention that stays held after completion.",
		Sets: Stored{Field: "defects_share", Title: "Held for defects", Range: fraction},
	},
	{
		Field: "defects_period", Kind: Length, Group: Cash,
		Label: "Defects period", Noun: "the defects period", Example: "12mo",
		Help: "How long after the last payment that part is released.",
		Sets: Stored{Field: "defects_period", Range: periods(MaxDeadline)},
	},

	{
		Field: "start_date", Kind: Words, Group: Time,
		Label: "Start date", Noun: "the start date", Example: "2027-03-01",
		Help: "The first day of work, which gives the plan its dates.",
	},
	{
		Field: "deadline", Kind: Date, Group: Time,
		Label: "Deadline", Noun: "the deadline", Example: "2028-06-30",
		Help: "The latest finish allowed.",
		Sets: Stored{Field: "deadline", Range: periods(MaxDeadline)},
	},
	{
		Field: "target_finish", Kind: Date, Group: Time,
		Label: "Target finish", Noun: "the target finish", Example: "planned",
		Help: "Damages and the bonus count from here: a date, or planned for the schedule's own finish.",
		Sets: Stored{Field: "target_finish", Range: periods(maxTime)},
	},
	{
		Field: "damages", Kind: DailySum, Group: Time, Scales: true,
		Label: "Damages a day", Noun: "the rate of damages", Example: "0.05%",
		Help: "What the contractor pays for each working day after the target; 5000/d is by the calendar day, and 5000/w by the week.",
		Sets: Stored{Field: "damages_per_period", Title: "Delay damages", Noun: "the sum of damages for each period", Range: money},
	},
	{
		Field: "damages_cap", Kind: Sum, Group: Time, Scales: true,
		Label: "Cap on damages", Noun: "the cap on damages", Example: "10%",
		Help: "The most that damages come to.",
		Sets: Stored{Field: "damages_cap", Range: money},
	},
	{
		Field: "bonus", Kind: DailySum, Group: Time, Scales: true,
		Label: "Bonus a day", Noun: "the bonus", Example: "1,000",
		Help: "What the contractor gains for each working day before the target.",
		Sets: Stored{Field: "bonus_per_period", Title: "Early finish bonus", Range: money},
	},

	{
		Field: "annual_rate", Kind: Rate, Range: notNegative, Group: Worth, Private: true,
		Label: "Client's rate", Noun: "the yearly rate", Example: "6%",
		Help: "What money costs the client a year. It discounts the client's NPV.",
		Sets: Stored{Field: "discount_rate", Title: "Client's discount rate"},
	},
	{
		Field: "contractor_rate", Kind: Rate, Range: notNegative, Group: Worth, Private: true,
		Label: "Contractor's rate", Noun: "the contractor's rate", Example: "10%",
		Help: "What money costs the contractor a year, if not the same.",
		Sets: Stored{Field: "contractor_discount_rate", Title: "Contractor's discount rate"},
	},
	{
		Field: "client_return", Kind: Amount, Range: notNegative, Group: Worth, Private: true,
		Label: "Client's return", Noun: "the client's return", Example: "15,000,000",
		Help: "What the finished project is worth to the client, whose NPV rests on it.",
		Sets: Stored{Field: "client_return", Range: money},
	},

	{
		Field: "price", Kind: Amount, Range: Range{0.01, 1e12, "from 0.01 to 1,000,000,000,000"}, Group: Costs,
		Label: "Contract price", Noun: "the contract price", Example: "5,500,000",
		Help: "The price, to the cent. Each activity keeps its share of it.",
	},
	{
		Field: "markup", Kind: Share, Range: Range{-1, math.MaxFloat64, "-1 (-100%) or more"}, Group: Costs, Private: true,
		Label: "Markup on cost", Noun: "the markup", Example: "15%",
		Help: "Prices each activity at its cost plus this share, in place of a contract price.",
	},
	{
		Field: "spread_costs", Kind: Switch, Group: Costs, Private: true,
		Label: "Costs fall", Noun: "the spreading of costs",
		Help: "Spreads each activity's cost evenly over its duration.",
		Sets: Stored{Field: "spread_costs", Title: "Costs"},
	},
	{
		Field: "cost_share_at_start", Kind: Share, Range: percentage, Group: Costs, Private: true,
		Label: "Cost due at start", Noun: "the cost share at start", Example: "50%",
		Help: "Where costs are not spread: the part of an activity's cost that is due at its start. The rest is due at its finish.",
		Sets: Stored{Field: "cost_share_at_start", Range: fraction},
	},
	{
		Field: "overhead", Kind: DailySum, Group: Costs, Private: true,
		Label: "Overhead a day", Noun: "the overhead", Example: "1,500",
		Help: "What the contractor spends each working day until the finish.",
		Sets: Stored{Field: "overhead_per_period", Title: "Overhead", Range: money},
	},

	{
		Field: "floor", Kind: Amount, Range: finite, Group: Rules, Private: true,
		Label: "Contractor's floor", Noun: "the contractor's floor", Example: "250,000",
		Help: "The least NPV that the contractor accepts.",
		Sets: Stored{Field: "contractor_floor", Range: finite},
	},
	{
		Field: "min_payment", Kind: Sum, Group: Rules, Private: true, JudgesResponse: true, Shape: true, Scales: true,
		Label: "Least payment", Noun: "the least payment", Example: "1%",
		Help: "No payment but the last may be smaller.",
		Sets: Stored{Field: "min_payment", Range: money},
	},
	{
		Field: "max_payment", Kind: Sum, Group: Rules, Private: true, JudgesResponse: true, Shape: true, Scales: true,
		Label: "Largest payment", Noun: "the largest payment", Example: "35%",
		Help: "No payment but the last may be larger.",
		Sets: Stored{Field: "max_payment", Title: "Largest payment allowed", Range: money},
	},
	{
		Field: "max_final_payment", Kind: Sum, Group: Rules, Private: true, JudgesResponse: true, Shape: true, Scales: true,
		Label: "Largest last payment", Noun: "the largest last payment", Example: "20%",
		Help: "The last payment may not be larger.",
		Sets: Stored{Field: "max_final_payment", Range: money},
	},
	{
		Field: "min_gap", Kind: Length, Group: Rules, Private: true, JudgesResponse: true, Shape: true,
		Label: "Shortest gap", Noun: "the shortest gap between payments", Example: "4w",
		Help: "The least time between two payments.",
		Sets: Stored{Field: "min_payment_gap", Title: "Shortest gap allowed", Range: periods(maxTime)},
	},
	{
		Field: "max_gap", Kind: Length, Group: Rules, Private: true, JudgesResponse: true, Shape: true,
		Label: "Longest gap", Noun: "the longest gap between payments", Example: "3mo",
		Help: "The longest that the contractor may wait for a payment.",
		Sets: Stored{Field: "max_payment_gap", Title: "Longest gap allowed", Range: periods(maxTime)},
	},
	{
		Field: "funding_limit", Kind: Sum, Group: Rules, Private: true, JudgesResponse: true,
		Label: "Funding limit", Noun: "the funding limit", Example: "20%",
		Help: "The most that the contractor may be out of pocket.",
		Sets: Stored{Field: "funding_limit", Range: money},
	},

	{
		Field: "spread", Kind: Words, Group: Risk, Private: true,
		Label: "Spread of durations", Noun: "the spread of durations", Example: "usual",
		Help: "How far real durations stray from planned ones: low, usual or high (0.2, 0.35 or 0.6), or a number up to 2.",
	},
	{
		Field: "correlation", Kind: Number, Range: fraction, Group: Risk, Private: true,
		Label: "Correlation", Noun: "the correlation of durations", Example: "0.2",
		Help: "How far activities run late together, from 0 to 1.",
	},
}

// PayableDeliverables is the field of Terms that pay_at sets on deliverables.
var PayableDeliverables = Stored{Field: "payable_deliverables", Title: "Stages may name"}

// IsPrivate reports whether a field of Terms stays out of the other party's document.
func IsPrivate(stored string) bool {
	t, _ := Setting(stored)
	return t.Private || stored == PayableDeliverables.Field
}
