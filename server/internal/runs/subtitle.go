package runs

import (
	"fmt"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
	"github.com/paysched/paysched/internal/wording"
)

// subtitle says what was asked, in a few words that tell runs of one project apart.
func subtitle(request *pb.CreateRunRequest) string {
	instance := request.GetInstance()
	var price float64
	for _, activity := range instance.GetActivities() {
		price += activity.GetEarnedValue()
	}
	atPrice := " at " + wording.For(instance).Money(price)
	if options := request.GetProposalOptions(); options != nil {
		return proposalSubtitle(options, atPrice, instance.GetTerms())
	}
	words := paymentsInWords(instance.GetTerms()) + atPrice
	if algorithm := request.GetOptions().GetAlgorithm(); algorithm > pb.Algorithm_ALGORITHM_AUTO {
		name := strings.TrimPrefix(algorithm.String(), "ALGORITHM_")
		words += ", algorithm " + strings.ToLower(strings.ReplaceAll(name, "_", " "))
	}
	return words
}

func paymentsInWords(terms *pb.Terms) string {
	way := basis.Of(terms)
	switch {
	case !way.Chosen():
		return "Paid by " + way.Name
	case terms.GetPayments() == 1:
		return "1 payment"
	}
	return fmt.Sprintf("%d payments on %s", terms.GetPayments(), way.Name)
}

func proposalSubtitle(options *pb.ProposalOptions, atPrice string, terms *pb.Terms) string {
	words := "Proposal"
	if options.GetBasis() != pb.PaymentBasis_PAYMENT_BASIS_UNSPECIFIED {
		way, _ := basis.Find(options.GetBasis())
		words += " on " + way.Name
	}
	words += atPrice
	if len(terms.GetMilestones()) > 0 {
		words += ", with a draft"
	}
	if options.MaxAdvance != nil {
		words += fmt.Sprintf(", advance up to %.4g%%", 100*options.GetMaxAdvance())
	}
	return words
}
