package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/clitest"
	"github.com/paysched/paysched/internal/wording"
)

func TestProposeWritesTheContractTheReportAndAnyRowAgain(t *testing.T) {
	t.Parallel()
	file := func(name string) string { return filepath.Join(t.TempDir(), name) }
	saved, contract, report, other := file("proposal.json"), file("contract.html"), file("report.html"), file("other.html")
	text := exitsWith(t, 0, "propose", schoolProject, "--iterations", "6", "-o", saved, "-o", contract, "--report", report).Stdout
	fitsTheScreen(t, text)
	assert.Less(t, strings.Count(text, "\n"), 45)
	assert.Regexp(t, `(?s)Recommended: .*\n\*\d .*markup\sof\s15%\sis\sa\sguess.*If one clause changes`, text)

	proposal := decoded(t, contentOf(t, saved), &pb.Proposal{})
	require.NotNil(t, proposal.GetContract())
	assert.NotRegexp(t, "NPV|[Gg]ain\\b", contentOf(t, contract))
	assert.Contains(t, contentOf(t, report), "Exposure")

	assert.Equal(t, text, exitsWith(t, 0, "propose", saved, "--row", "reference", "-o", other).Stdout)
	assert.Contains(t, contentOf(t, other), wording.Amount(proposal.GetReferencePrice()))
	assert.NotContains(t, contentOf(t, contract), wording.Amount(proposal.GetReferencePrice()))
	assert.Contains(t, exitsWith(t, exitBadInput, "propose", saved, "--row", "draft", "-o", other).Stderr, `no row "draft"`)
	assert.Contains(t, exitsWith(t, exitBadInput, "propose", saved, "--retention", "3%").Stderr, "shown as it is")

	responded := resultIn(t, exitsWith(t, 0, "respond", saved, "--json"))
	assert.InDelta(t, proposal.GetResult().GetPlan().GetClientNpv(), responded.GetPlan().GetClientNpv(), 0.01, "other commands take its contract")
}

func TestAProposalOnAServerKeepsToItsBasisAndAdvance(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes two proposals")
	}
	t.Parallel()
	address := clitest.Serve(t).Address
	flags := []string{schoolProject, "--basis", "deliverables", "--max-advance", "0", "--iterations", "3", "--threads", "1", "--server", address}
	proposal := decoded(t, exitsWith(t, 0, append([]string{"propose", "--json"}, flags...)...).Stdout, &pb.Proposal{})
	assert.Equal(t, pb.ProposalKind_PROPOSAL_KIND_STAGES, proposal.GetRecommended())
	assert.Zero(t, proposal.GetContract().GetTerms().GetAdvanceRatio())

	id := strings.TrimSpace(exitsWith(t, 0, append([]string{"submit", "--propose"}, flags...)...).Stdout)
	watched := exitsWith(t, 0, "watch", id, "--server", address).Stdout
	fitsTheScreen(t, watched)
	assert.Regexp(t, `(?s)Recommended: 8 stage payments.*Final payment`, watched)
	contract := filepath.Join(t.TempDir(), "contract.html")
	stored := decoded(t, exitsWith(t, 0, "result", id, "--json", "-o", contract, "--server", address).Stdout, &pb.Proposal{})
	assert.EqualExportedValues(t, proposal.GetContract(), stored.GetContract())
	assert.NotContains(t, contentOf(t, contract), "NPV")
}
