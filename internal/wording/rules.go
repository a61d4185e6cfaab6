package wording

import (
	"fmt"
	"math"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Rule names a rule in a list: "least payment".
func Rule(rule pb.Rule) string {
	switch rule {
	case pb.Rule_RULE_CONTRACTOR_FLOOR:
		return "contractor's floor"
	case pb.Rule_RULE_MIN_PAYMENT:
		return "least payment"
	case pb.Rule_RULE_MAX_PAYMENT_GAP:
		return "longest gap"
	case pb.Rule_RULE_FUNDING_LIMIT:
		return "funding limit"
	case pb.Rule_RULE_MIN_PAYMENT_GAP:
		return "shortest gap"
	case pb.Rule_RULE_MAX_PAYMENT:
		return "largest payment"
	case pb.Rule_RULE_MAX_FINAL_PAYMENT:
		return "largest final payment"
	}
	return "unknown rule"
}

// Miss says which rule a plan misses and by how much, as a clause without a capital
// or a full stop.
func Miss(instance *pb.Instance, miss *pb.RuleMiss) string { return For(instance).Miss(miss) }

// Miss is the function Miss, for a caller that has many to word.
func (p Project) Miss(miss *pb.RuleMiss) string {
	limit, actual := miss.GetLimit(), miss.GetActual()
	by, money := math.Abs(actual-limit), p.Money
	if by < 100 {
		money = p.ExactMoney
	}
	switch miss.GetRule() {
	case pb.Rule_RULE_CONTRACTOR_FLOOR:
		return fmt.Sprintf("the contractor's NPV of %s is below its floor of %s by %s", money(actual), money(limit), money(by))
	case pb.Rule_RULE_MIN_PAYMENT:
		return fmt.Sprintf("a payment of %s is below the least payment of %s by %s", money(actual), money(limit), money(by))
	case pb.Rule_RULE_MAX_PAYMENT_GAP:
		return fmt.Sprintf("a wait of %s for a payment is above the longest gap of %s by %s", p.Periods(int32(actual)), Whole(int32(limit)), Whole(int32(by)))
	case pb.Rule_RULE_FUNDING_LIMIT:
		return fmt.Sprintf("the contractor's peak funding of %s is above the funding limit of %s by %s", money(actual), money(limit), money(by))
	case pb.Rule_RULE_MIN_PAYMENT_GAP:
		return fmt.Sprintf("a gap of %s between two payments is below the shortest gap of %s by %s", p.Periods(int32(actual)), Whole(int32(limit)), Whole(int32(by)))
	case pb.Rule_RULE_MAX_PAYMENT:
		return fmt.Sprintf("a payment of %s is above the largest payment of %s by %s", money(actual), money(limit), money(by))
	case pb.Rule_RULE_MAX_FINAL_PAYMENT:
		return fmt.Sprintf("the final payment of %s is above its limit of %s by %s", money(actual), money(limit), money(by))
	}
	return miss.GetDescription()
}
