package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newProposeCommand) }

type proposeFlags struct {
	scope      proposalScope
	search     searchFlags
	labels     labelValues
	answer     answerFlags
	input      inputFlags
	connection connectionFlags
}

func newProposeCommand() *cobra.Command {
	f := &proposeFlags{}
	cmd := &cobra.Command{
		Use:   "propose FILE",
		Short: "Recommend how to pay, say why, and write the contract",
		Long: `Find the contract that gains the client most when the work may run late and the
contractor prices the way to pay into its bid. It tries monthly valuations,
stages on deliverables and your draft (--milestones), each with an advance. The
typical terms apply wherever the file and the flags give none.

It searches for 15s, or up to 45s on a large project. Ctrl-C prints the best so
far. Given a proposal that was saved as .json, it shows and exports that again.`,
		Example: "  paysched propose site.xer --output contract.xlsx\n" +
			"  paysched propose site.xer --basis deliverables --report why.html\n" +
			"  paysched propose site.xer -o proposal.json\n  paysched propose proposal.json --row stages -o contract.xlsx",
		GroupID: planGroup,
		Args:    namedArgs,
		RunE:    f.run,
	}
	cmd.Flags().SortFlags = false
	f.answer.output.registerPaths(cmd, "write the contract document to a `file`: .xlsx, .html or .csv; .json holds the whole proposal")
	f.answer.export.register(cmd.Flags())
	f.scope.register(cmd)
	f.search.registerForAuto(cmd)
	cmd.Flags().Lookup("iterations").Usage = "stop after pricing `N` contracts"
	cmd.Flags().Lookup("no-improvement").Usage = "stop after `N` contracts in a row without a better one"
	cmd.Flags().Var(&f.labels, "label", "tag the run on a server; may be repeated")
	f.answer.printer.registerWithProgress(cmd, "the proposal")
	f.input.register(cmd)
	cmd.Flags().Lookup("basis").Usage = "Recommends only this way to pay: deliverables, measured-work, completed-work, or milestones for your draft."
	f.connection.registerOptional(cmd)
	return cmd
}

func (f *proposeFlags) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(f.answer.output.check(cmd), f.answer.export.check(cmd)); err != nil {
		return err
	}
	request, err := f.input.request(cmd, args[0])
	if err != nil {
		return err
	}
	if saved := savedProposal(request.Content); saved != nil {
		return f.showAgain(cmd, saved)
	}
	options, err := f.scope.prepare(&f.input, request)
	if err != nil {
		return err
	}
	instance, err := f.input.loadRequest(cmd, request)
	if err != nil {
		return err
	}
	return f.connection.use(cmd, func(c *client.Client) error {
		proposal, err := runUntilInterrupt(cmd.Context(), c, f.answer.printer.progress(cmd), func(ctx context.Context, observe func(*pb.Progress)) (*pb.Proposal, error) {
			return c.Propose(ctx, instance, f.search.options(cmd), options, observe, client.WithLabels(f.labels))
		})
		if proposal == nil {
			return err
		}
		return cmp.Or(err, f.answer.deliverProposal(cmd, instance, proposal))
	})
}

// showAgain refuses any flag that would need a new search.
func (f *proposeFlags) showAgain(cmd *cobra.Command, saved *pb.Proposal) error {
	var p inputParser
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch flag.Name {
		case "output", "row", "report", "json", "quiet":
		default:
			p.fault("--"+flag.Name, "a saved proposal is shown as it is; give the project's own file to search again")
		}
	})
	if err := p.err(); err != nil {
		return err
	}
	return f.answer.deliverProposal(cmd, saved.GetRows()[0].GetContract(), saved)
}

// proposalScope says which contracts a proposal may recommend.
type proposalScope struct{ maxAdvance string }

func (f *proposalScope) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.maxAdvance, "max-advance", "", "the largest advance to propose, as a `share` of the price (default 10%)")
}

// prepare makes an import one for a proposal. The flag --basis then limits the proposal, and is
// no term of the project.
func (f *proposalScope) prepare(input *inputFlags, request *pb.ImportProjectRequest) (*pb.ProposalOptions, error) {
	var p inputParser
	options := &pb.ProposalOptions{MaxAdvance: p.share("--max-advance", f.maxAdvance)}
	if input.terms.text("basis") != "" {
		options.Basis, request.Terms.Basis = request.Terms.Basis, 0
	}
	request.Terms.ForProposal = true
	return options, p.err()
}
