package runs

import (
	"fmt"
	"strings"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/basis"
)

// subtitle says what was asked, in a few words that tell runs of one project apart.
func subtitle(request *pb.CreateRunRequest) string {
	if options := request.GetProposalOptions(); options != nil {
		return proposalSubtitle(options)
	}
	terms := request.GetInstance().GetTerms()
	way := basis.Of(terms)
	words := "Paid by " + way.Name
	if way.Chosen() {
		words = fmt.Sprintf("%d payments on %s", terms.GetPayments(), way.Name)
		if terms.GetPayments() == 1 {
			words = "1 payment"
		}
	}
	if algorithm := request.GetOptions().GetAlgorithm(); algorithm > pb.Algorithm_ALGORITHM_AUTO {
		name := strings.TrimPrefix(algorithm.String(), "ALGORITHM_")
		words += ", algorithm " + strings.ToLower(strings.ReplaceAll(name, "_", " "))
	}
	return words
}

func proposalSubtitle(options *pb.ProposalOptions) string {
	words := "Proposal"
	if options.GetBasis() != pb.PaymentBasis_PAYMENT_BASIS_UNSPECIFIED {
		way, _ := basis.Find(options.GetBasis())
		words += " on " + way.Name
	}
	if options.MaxAdvance != nil {
		words += fmt.Sprintf(", advance up to %.4g%%", 100*options.GetMaxAdvance())
	}
	return words
}
