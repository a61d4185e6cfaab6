package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// start gives the examples a server in their own process, and a project.
func start(ctx context.Context) (c *client.Client, instance *pb.Instance, stop func()) {
	conn, stopServer, err := server.Embed(ctx)
	c = must(client.FromConn(must(conn, err)))
	return c, must(c.Load(ctx, paperFile, nil)).GetInstance(), func() { must(c, stopServer()) }
}

func ExampleClient_Solve() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	result := must(c.Solve(ctx, instance, &pb.SolveOptions{Threads: 1}, nil))
	fmt.Printf("%v: client %.2f, contractor %.2f\n", result.GetStatus(), result.GetPlan().GetClientNpv(), result.GetPlan().GetContractorNpv())
	// Output: STATUS_OPTIMAL: client 159.51, contractor 65.02
}

func ExampleClient_Submit() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	first := must(c.Submit(ctx, instance, nil, client.WithIdempotencyKey("tender-7")))
	again := must(c.Submit(ctx, instance, nil, client.WithIdempotencyKey("tender-7")))
	fmt.Println(first.ID() == again.ID(), must(again.Wait(ctx)).GetStatus())
	// Output: true STATUS_OPTIMAL
}

func ExampleRun_Watch() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	run := must(c.Submit(ctx, instance, &pb.SolveOptions{
		Algorithm: pb.Algorithm_ALGORITHM_TABU,
		Budget:    &pb.Budget{TimeLimit: durationpb.New(time.Hour)},
	}))
	for progress, err := range run.Watch(ctx) {
		if must(progress, err).GetPlan() != nil {
			break // Any plan will do.
		}
	}
	result := must(run.Cancel(ctx)).GetResult()
	fmt.Println(result.GetStatus(), result.GetStopReason())
	// Output: STATUS_FEASIBLE STOP_REASON_CANCELLED
}

func ExampleRun_Resume() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	run := must(c.Submit(ctx, instance, &pb.SolveOptions{Threads: 1, Budget: &pb.Budget{Iterations: new(int32(2))}}))
	fmt.Println(must(run.Wait(ctx)).GetIterations())
	must(run.Resume(ctx, &pb.Budget{Iterations: new(int32(5))}))
	fmt.Println(must(run.Wait(ctx)).GetIterations())
	// Output:
	// 2
	// 5
}

func ExampleClient_Runs() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	for _, site := range []string{"north", "south", "north", "north"} {
		must(c.Submit(ctx, instance, nil, client.WithLabels(map[string]string{"site": site})))
	}
	for run, err := range c.Runs(ctx, &pb.ListRunsRequest{Labels: map[string]string{"site": "north"}, PageSize: 2}) {
		fmt.Println(must(run, err).GetLabels(), c.Run(run.GetId()).Delete(ctx))
	}
	// Output:
	// map[site:north] <nil>
	// map[site:north] <nil>
	// map[site:north] <nil>
}

func ExampleClient_Respond() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	plan := must(c.Respond(ctx, &pb.RespondRequest{Instance: instance, PaymentEvents: []string{"2", "9", "10", "12"}})).GetPlan()
	fmt.Printf("contractor %.2f, proven %v\n", plan.GetContractorNpv(), plan.GetResponseProven())
	// Output: contractor 67.88, proven true
}

func ExampleClient_Simulate() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	plan := must(c.Solve(ctx, instance, &pb.SolveOptions{Threads: 1}, nil)).GetPlan()
	instance.Uncertainty = &pb.Uncertainty{Spread: new(0.0)} // unset, it is 0.35
	simulation := must(c.Simulate(ctx, &pb.SimulateRequest{Instance: instance, Plan: plan, Draws: 100}, nil))
	fmt.Printf("%d draws: contractor %.2f\n", simulation.GetDraws(), simulation.GetContractorNpv().GetMean())
	// Output: 100 draws: contractor 65.02
}

func ExampleClient_SubmitProposal() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	options := &pb.SolveOptions{Budget: &pb.Budget{Iterations: new(int32(2))}}
	run := must(c.SubmitProposal(ctx, instance, options, &pb.ProposalOptions{MaxAdvance: new(0.05)}))
	reference := must(run.WaitProposal(ctx)).GetRows()[0]
	fmt.Println(reference.GetKind(), reference.GetGain())
	// Output: PROPOSAL_KIND_REFERENCE 0
}

func ExampleClient_Sweep() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	for point, err := range c.Sweep(ctx, &pb.SweepRequest{Instance: instance, Parameter: pb.SweepParameter_SWEEP_PARAMETER_DEADLINE, Values: []float64{50, 54}}) {
		fmt.Println(must(point, err).GetValue(), point.GetResult().GetStatus())
	}
	// Output:
	// 50 STATUS_DEADLINE_INFEASIBLE
	// 54 STATUS_OPTIMAL
}

func ExampleClient_Frontier() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	frontier := must(c.Frontier(ctx, instance, nil))
	fmt.Printf("complete %v, from a client NPV of %.2f down\n", frontier.GetComplete(), frontier.GetPlans()[0].GetClientNpv())
	// Output: complete true, from a client NPV of 159.51 down
}

func ExampleClient_Export() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	result := must(c.Solve(ctx, instance, nil, nil))
	fmt.Println(must(c.Export(ctx, instance, result, pb.ExportFormat_EXPORT_FORMAT_XLSX)).GetMediaType())
	// Output: application/vnd.openxmlformats-officedocument.spreadsheetml.sheet
}

func ExampleValidationError() {
	ctx := context.Background()
	c, instance, stop := start(ctx)
	defer stop()

	instance.Activities[0].Modes[1].Cost = -1
	_, err := c.Solve(ctx, instance, nil, nil)
	if invalid, ok := errors.AsType[*client.ValidationError](err); ok {
		for _, violation := range invalid.Violations {
			fmt.Println(violation.Field)
		}
	}
	// Output: instance.activities[0].modes[1].cost
}
