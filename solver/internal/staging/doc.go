// Package staging chooses stages on deliverables: which few packages or activities each
// payment names.
//
// The contractor mostly reaches each stage as early as it can. Under that [Guess], the
// NPVs and the rules follow from the stages' times and amounts, in well under a
// microsecond on a project of a few hundred activities. Simulated annealing (Kirkpatrick,
// Gelatt and Vecchi, 1983) searches lists of stages by the guess, and the contractor's true
// response then judges the best of each cooling. Nothing is reported on a guess.
//
//   - [Solve] and [Frontier] search at the contract price. They enumerate a small game,
//     which proves their answer.
//   - [Fit] loosens a preset's rules until the project can keep them.
//   - An [Annealer] also takes other objectives, such as a proposal's gain.
package staging
