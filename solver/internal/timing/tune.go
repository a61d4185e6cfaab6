package timing

import (
	"os"
	"reflect"
	"strconv"
)

var T struct {
	Tol    float64 `v:"0.05"`
	Pow    float64 `v:"1"`
	Mode   float64 `v:"0.3"`
	Own    float64 `v:"0.3"`
	Dil    float64 `v:"1"`
	Cov    float64 `v:"0.3"`
	Stall  float64 `v:"0.05"`
	Shrink float64 `v:"0.75"`
	MinP   float64 `v:"2"`
	X      float64 `v:"0"`
	Y      float64 `v:"0"`
	Z      float64 `v:"0"`
	Mom    float64 `v:"0.9"`
	Cool   float64 `v:"2"`
	Tau    float64 `v:"0.1"`
	R      float64 `v:"4"`
	R1     float64 `v:"12"`
	R2     float64 `v:"64"`
	Reg    float64 `v:"40"`
	Eff    float64 `v:"150"`
	Give   float64 `v:"4"`
	Shift float64 `v:"0.7"`
	Wide float64 `v:"0.5"`
	Max float64 `v:"200"`
	Foc float64 `v:"0.2"`
	Free float64 `v:"0.1"`
	R3 float64 `v:"16"`
	Ord float64 `v:"1"`
	Tol2 float64 `v:"0.05"`
	Phi float64 `v:"0.1"`
	SB float64 `v:"0"`
	Chains float64 `v:"1"`
	MinChain float64 `v:"4"`
	J float64 `v:"4"`
	Unsure float64 `v:"3"`
	RankW float64 `v:"0"`
	Redo float64 `v:"0.4"`
	RedoD float64 `v:"100"`
	Both float64 `v:"0"`
	Early float64 `v:"0"`
	Base float64 `v:"1"`
	Ps float64 `v:"1"`
	Prior float64 `v:"0.3"`
	PriorN float64 `v:"1"`
	Decay float64 `v:"0.9"`
	Eps float64 `v:"0.02"`
	Pool float64 `v:"32"`
	Pol float64 `v:"0"`
	PolEff float64 `v:"10"`
	E1 float64 `v:"0"`
	E2 float64 `v:"0"`
	Acc float64 `v:"0"`
	Glob float64 `v:"2"`
	Max2 float64 `v:"40"`
	Step float64 `v:"0.6"`
	Dive float64 `v:"0"`
	DiveW float64 `v:"1"`
	DiveP float64 `v:"6"`
	PDive float64 `v:"0.5"`
	DiveS float64 `v:"80"`
	DiveSh float64 `v:"0.3"`
	Re float64 `v:"0"`
	Settle float64 `v:"1"`
	Idle   float64 `v:"2"`
}

func init() {
	v := reflect.ValueOf(&T).Elem()
	for i := range v.NumField() {
		f := v.Type().Field(i)
		x, err := strconv.ParseFloat(os.Getenv("T_"+f.Name), 64)
		if err != nil {
			x, _ = strconv.ParseFloat(f.Tag.Get("v"), 64)
		}
		v.Field(i).SetFloat(x)
	}
}
