package solver_test

import (
	"context"
	"fmt"
	"log"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

func ExampleSolve() {
	instance := &pb.Instance{
		Activities: []*pb.Activity{
			{Id: "dig", EarnedValue: 12, Modes: []*pb.Mode{{Duration: 2, Cost: 10}}},
			{Id: "pour", EarnedValue: 25, Modes: []*pb.Mode{{Duration: 3, Cost: 20}}, Predecessors: []*pb.Link{{Activity: "dig"}}},
			{Id: "build", EarnedValue: 40, Modes: []*pb.Mode{{Duration: 5, Cost: 30}}, Predecessors: []*pb.Link{{Activity: "pour"}}},
		},
		Terms: &pb.Terms{Payments: 2, PaymentRatio: 0.9, DiscountRate: 0.01, ClientReturn: 120, Deadline: 12, ContractorFloor: new(14.0)},
	}
	result, err := solver.Solve(context.Background(), instance, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	for _, payment := range result.Plan.Payments {
		fmt.Printf("%.2f at %s, time %d\n", payment.Amount, payment.Event, payment.Time)
	}
	// Output:
	// STATUS_OPTIMAL
	// 33.30 at pour.finish, time 5
	// 43.70 at end, time 10
}
