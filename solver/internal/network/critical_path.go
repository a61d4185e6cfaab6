package network

// CriticalPath is the time of the end event with every activity in its shortest mode, and
// as early as links and earliest dates allow.
func (n *Network) CriticalPath() int64 {
	modes := make([]uint8, len(n.Activities))
	for i, a := range n.Activities {
		for q, mode := range a.Modes {
			if mode.Duration < a.Modes[modes[i]].Duration {
				modes[i] = uint8(q)
			}
		}
	}
	return n.earliestTimes(modes)[n.End()]
}
