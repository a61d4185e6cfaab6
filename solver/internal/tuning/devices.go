package tuning

// SwitchOff holds, by name, the change that makes a search do without one of its devices.
// `make bench ONLY=devices` measures what each earns.
var SwitchOff = map[string]func(*Parameters){
	"tabu search":         func(p *Parameters) { p.Tabu.Off = true },
	"simulated annealing": func(p *Parameters) { p.Annealing.Off = true },
	"delayed acceptance":  func(p *Parameters) { p.Audits.Off = true },
	"surplus penalty":     func(p *Parameters) { p.Penalties.MostSurplus = 0 },
	"back-loaded starts": func(p *Parameters) {
		p.Annealing.BackLoadedChance = 0
		p.Annealing.BackLoadedChanceUnderRules = 0
	},
	"timetables": func(p *Parameters) { p.Sizes.Breakpoints = 1 },
}
