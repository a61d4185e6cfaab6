package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paysched/paysched/client"
	"github.com/paysched/paysched/cmd/paysched/internal/display"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func init() { subcommands = append(subcommands, newSubmitCommand) }

func newSubmitCommand() *cobra.Command {
	var (
		search         searchFlags
		isProposal     bool
		scope          proposalScope
		labels         labelValues
		idempotencyKey string
		printer        printFlags
		input          inputFlags
		connection     connectionFlags
	)
	cmd := &cobra.Command{
		Use:     "submit FILE",
		Short:   "Queue a run on a server, and print its id",
		Example: "  id=$(paysched submit schedule.xer --payments 12 --time-limit 10m --label site=north)\n  paysched watch $id",
		GroupID: runGroup,
		Args:    namedArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !isProposal && cmd.Flags().Changed("max-advance") {
				return badInput("--max-advance", "it is for a proposal; add --propose")
			}
			request, err := input.request(cmd, args[0])
			if err != nil {
				return err
			}
			var proposalOptions *pb.ProposalOptions
			if isProposal {
				if proposalOptions, err = scope.prepare(&input, request); err != nil {
					return err
				}
			}
			instance, err := input.loadRequest(cmd, request)
			if err != nil {
				return err
			}
			submit := func(c *client.Client, extras ...client.RunOption) (*client.Run, error) {
				if isProposal {
					return c.SubmitProposal(cmd.Context(), instance, search.options(cmd), proposalOptions, extras...)
				}
				return c.Submit(cmd.Context(), instance, search.options(cmd), extras...)
			}
			return connection.use(cmd, func(c *client.Client) error {
				run, err := submit(c, client.WithLabels(labels), client.WithIdempotencyKey(idempotencyKey))
				if err != nil {
					return err
				}
				stored := &pb.Run{}
				if printer.json {
					if stored, err = run.Get(cmd.Context()); err != nil {
						return fmt.Errorf("run %s is submitted, but reading it back failed: %w", run.ID(), err)
					}
				}
				return printer.print(cmd, stored, display.Clean(run.ID())+"\n")
			})
		},
	}
	cmd.Flags().SortFlags = false
	search.register(cmd)
	cmd.Flags().BoolVar(&isProposal, "propose", false, "queue a proposal, as 'paysched propose' makes one")
	scope.register(cmd)
	cmd.Flags().Var(&labels, "label", "tag the run, for 'paysched runs'; may be repeated")
	cmd.Flags().StringVar(&idempotencyKey, "idempotency-key", "", "a repeat of this command with the same `key` gives the same run")
	printer.register(cmd, "the run")
	input.register(cmd)
	connection.registerRequired(cmd)
	return cmd
}
