// Package verify spends effort on the contractor's behalf, against plans whose response is
// unproven.
//
// A walk keeps whichever set looks best for the client, and that is often one whose response
// it has underrated: the optimiser's curse. The remedy is a race. A plan that would lead is
// only a contender at first, and gets ever more effort for as long as it would still lead. So
// most fall early and cheaply, and only one that withstands the last effort is announced.
//
// The end of a time limit is the closing, in which no new sets are taken up. All effort then
// goes against the best plan, since that is the one that the caller will rely on.
package verify
