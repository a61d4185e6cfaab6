// Package solver finds the payment plan that is best for a project's client, given
// that the contractor responds with the schedule and modes that are best for itself.
// It needs no server.
//
// [Solve] runs a search to its end. [NewSearch] gives one that can be watched,
// steered, paused and checkpointed. [Respond] solves only the contractor's side,
// [Evaluate] values a given plan, [Sweep] and [Frontier] explore the terms, and
// [Compare] sets the ways to pay side by side. All of these take durations as certain.
// [Simulate] lets them vary, and [Propose] seeks the best contract when they do.
//
// Bad input gives a [*ValidationError]. A deadline, floor or rule that cannot be met
// is not an error but a result's status, and so is the end of a context.
//
// The model is that of He, Liu and Hu, "Project scheduling optimization based on
// interaction between two parties of contracts", Journal of Management Sciences in
// China, 2014, no. 8. The repository's docs/model.md states it, and
// docs/algorithms.md describes the methods.
package solver
