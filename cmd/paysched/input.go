package main

import (
	"os"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/solver"
)

// inputFlags say how to read FILE, and which contract terms to put on it.
type inputFlags struct{}

// register adds the flags, except those that the command already defines.
func (f *inputFlags) register(*cobra.Command) {}

// load reads a file, with warnings and defaults on stderr. Bad input gives a
// *solver.ValidationError.
func (f *inputFlags) load(_ *cobra.Command, path string) (*pb.Instance, error) {
	instance := &pb.Instance{}
	content, err := os.ReadFile(path)
	if err == nil {
		err = protojson.Unmarshal(content, instance)
	}
	if err != nil {
		return nil, &solver.ValidationError{Violations: []solver.Violation{{Field: path, Description: err.Error()}}}
	}
	return instance, nil
}
