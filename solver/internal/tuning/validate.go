package tuning

import (
	"errors"
	"fmt"
	"reflect"
)

// Validate names every parameter that is out of its range, or at odds with another.
func (p *Parameters) Validate() error {
	var faults []error
	groups := reflect.ValueOf(*p)
	for g := range groups.NumField() {
		group := groups.Field(g)
		for f := range group.NumField() {
			faults = append(faults, checkRange(group.Type().Name(), group.Type().Field(f), group.Field(f)))
		}
	}
	require := func(holds bool, rule string) {
		if !holds {
			faults = append(faults, errors.New(rule))
		}
	}
	require(p.Audits.FirstShare <= p.Audits.LastShare, "Audits.FirstShare must not exceed Audits.LastShare")
	require(p.Verification.LastShare <= p.Verification.ClosingShare, "Verification.LastShare must not exceed Verification.ClosingShare")
	require(p.Sizes.Direct <= p.Sizes.Exact, "Sizes.Direct must not exceed Sizes.Exact")
	require(!p.Tabu.Off || !p.Annealing.Off, "Tabu.Off and Annealing.Off must leave one walk")
	return errors.Join(faults...)
}

func checkRange(group string, field reflect.StructField, value reflect.Value) error {
	if value.Kind() == reflect.Bool {
		return nil
	}
	var least, most float64
	if _, err := fmt.Sscanf(field.Tag.Get("range"), "%g %g", &least, &most); err != nil {
		return fmt.Errorf("%s.%s has no range: %w", group, field.Name, err)
	}
	number := value.Convert(reflect.TypeFor[float64]()).Float()
	if least <= number && number <= most {
		return nil
	}
	return fmt.Errorf("%s.%s must be from %g to %g, not %g", group, field.Name, least, most, number)
}
