// Package welfare holds the one bound on the client's NPV under every payment set:
//
//	client + weight·contractor ≤ atFinish(T) − weight·(the activities' present cost)
//
// The left side is a plan's welfare, and T its finish. No payment set appears on the right, so
// whatever the contractor is sure to get bounds what is left for the client. In the terms of
// bilevel optimisation it is a high-point relaxation: it asks what both parties could reach
// together, and not what the contractor would choose.
//
// With one rate the weight is 1 and both sides are equal, as the progress payments cancel.
// With two, let c and o be the contractor's and the client's discount factors. For any slope b,
// each time up to T has o ≥ b·c + a, where a is the least of o − b·c over those times. The
// progress payments are 0 or more, add up to a known sum and fall due by T, so their present
// values keep that inequality. This holds on the bases where the client chooses, whichever rate
// is higher.
package welfare
