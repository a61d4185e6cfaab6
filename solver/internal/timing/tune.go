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
