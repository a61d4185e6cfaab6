package formats_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func TestInstanceJSONComesThroughAsWrittenEvenWithFaults(t *testing.T) {
	kiosk := fixture(t, "kiosk.json")
	for _, content := range []string{
		kiosk,
		edited(t, kiosk, "earnedValue", "earned_value", "paymentRatio", "payment_ratio"),
		edited(t, kiosk, `"activity": "base"`, `"activity": "hut"`, `"duration": 4`, `"duration": -4`, `"payments": 2`, `"payments": 0`),
		`{"activities": [{"id": "a"}, {"id": "a", "startEvent": "1"}]}`,
		`{}`,
	} {
		want := &pb.Instance{}
		require.NoError(t, protojson.Unmarshal([]byte(content), want))
		response := imported(t, content, &pb.ContractTerms{}, &pb.ImportOptions{})
		assert.True(t, proto.Equal(want, response.GetInstance()), content)
		assert.Empty(t, response.GetDefaults())
		assert.Empty(t, response.GetWarnings())
	}
}

func TestEveryUnknownJSONFieldGetsTheNearestName(t *testing.T) {
	message := refusal(t, edited(t, fixture(t, "kiosk.json"), `"duration": 6`, `"duraton": 6`, "discountRate", "rate", "LINK_TYPE_START_TO_START", "SS"))
	assert.Contains(t, message, `site.txt, line 5: unknown field "duraton" in activities[1].modes[0]; did you mean "duration"?`)
	assert.Contains(t, message, `line 8: unknown field "rate" in terms; did you mean "discountRate"?`)
	assert.Contains(t, message, `line 6: activities[1].predecessors[0].type cannot be "SS"; it is one of LINK_TYPE_FINISH_TO_START`)
}

func TestMalformedJSONIsReportedByLineAndColumn(t *testing.T) {
	kiosk := fixture(t, "kiosk.json")
	assert.Contains(t, refusal(t, edited(t, kiosk, `"duration": 6`, `"duration": 6.5`)), "line 5, column 63:")
	assert.Contains(t, refusal(t, "// kiosk\n"+kiosk), "line 1, column 1:")
	assert.Contains(t, refusal(t, kiosk[:len(kiosk)-3]), "cut short")
}
