package formats_test

import (
	"fmt"
	"log"

	"github.com/paysched/paysched/formats"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func ExampleImport() {
	project, err := formats.Import(&pb.ImportProjectRequest{
		Filename: "shed.csv",
		Content:  []byte("ID,Duration,Predecessors,Cost\nA,5,,1000\nB,2.5,AFS+2d,3000\n"),
		Terms:    &pb.ContractTerms{Markup: new(0.2)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(project.Summary.CriticalPath, project.Summary.ContractPrice)
	fmt.Println(project.Warnings[0].Code)
	// Output:
	// 10 4800
	// rounded_durations
}
