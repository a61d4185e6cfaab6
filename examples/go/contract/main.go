// Proposes a contract: go run ./examples/go/contract 127.0.0.1:7420 examples/warehouse.csv
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/paysched/paysched/client"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("give a server's address and a schedule's file")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, address, file string) error {
	c, err := client.New(address)
	if err != nil {
		return err
	}
	defer c.Close()
	project, err := c.Load(ctx, file, &pb.ContractTerms{ForProposal: true, StartDate: "2030-01-07"})
	if err != nil {
		return err
	}
	options := &pb.SolveOptions{Budget: &pb.Budget{Iterations: new(int32(8))}}
	proposal, err := c.Propose(ctx, project.GetInstance(), options, nil, nil)
	if err != nil {
		return err
	}
	fmt.Println(proposal.GetVerdict().GetHeadline())
	for _, row := range proposal.GetRows() {
		fmt.Printf("gain %10.0f at a price of %.0f: %s\n", row.GetGain(), row.GetPrice(), row.GetName())
	}
	if proposal.GetContract() == nil {
		return nil // no contract keeps the rules
	}
	document, err := c.ExportPlan(ctx, &pb.ExportPlanRequest{
		Instance: proposal.GetContract(), Result: proposal.GetResult(),
		Format: pb.ExportFormat_EXPORT_FORMAT_XLSX, ContractOnly: true,
	})
	if err != nil {
		return err
	}
	return os.WriteFile("contract.xlsx", document.GetContent(), 0o644)
}
