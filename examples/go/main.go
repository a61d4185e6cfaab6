// Solves a project on a server: go run ./examples/go 127.0.0.1:7420 examples/paper.json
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
		log.Fatal("give a server's address and a project's file")
	}
	ctx := context.Background()
	c := must(client.New(os.Args[1], client.WithAPIKey(os.Getenv("PAYSCHED_API_KEY"))))
	defer c.Close()

	project := must(c.Load(ctx, os.Args[2], nil))
	run := must(c.Submit(ctx, project.GetInstance(), &pb.SolveOptions{Seed: 1}))
	for progress, err := range run.Watch(ctx) {
		if plan := must(progress, err).GetPlan(); plan != nil {
			fmt.Printf("client %.2f, contractor %.2f\n", plan.GetClientNpv(), plan.GetContractorNpv())
		}
	}
	result := must(run.Wait(ctx))
	fmt.Println(result.GetStatus())
	for _, payment := range result.GetPlan().GetPayments() {
		fmt.Printf("pay %.2f at event %s, period %d\n", payment.GetAmount(), payment.GetEvent(), payment.GetTime())
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
