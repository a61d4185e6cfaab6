package table

// Kind is a sort of table.
type Kind struct {
	SheetTitle string
}

// Schedule is the table of activities.
var Schedule = &Kind{}

// Score says how much a grid looks like such a table; 0 is not at all.
func (k *Kind) Score(grid *Grid, mapping map[string]string) int { return Score(grid, mapping) }
