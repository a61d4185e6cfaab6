package tuning

import "github.com/paysched/paysched/solver/internal/network"

// Stake is about what the place of one payment is worth: its amount, times the discount over
// the time until the next.
func Stake(net *network.Network, s network.Schedule) float64 {
	return net.Progress * Discounting(net, s) / float64(net.Payments*net.Payments)
}

// Discounting is the share of a sum that is lost by waiting for it until the end.
func Discounting(net *network.Network, s network.Schedule) float64 {
	return 1 - min(net.Client.Discount[s.Finish()], net.Contractor.Discount[s.Finish()])
}
