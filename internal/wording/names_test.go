package wording_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/wording"
)

func TestNoTwoPackagesAreShownByOneName(t *testing.T) {
	names := wording.PackageNames(&pb.Instance{Packages: []*pb.Package{
		{Id: "A", Name: "Block A"}, {Id: "B"},
		{Id: "1", Name: "Roof", Parent: "A"}, {Id: "2", Name: "Roof", Parent: "B"}, {Id: "3", Name: "Roof", Parent: "B"},
	}})
	assert.Equal(t, map[string]string{"A": "Block A", "B": "B", "1": "Block A / Roof", "2": "Roof (2)", "3": "Roof (3)"}, names)
}
