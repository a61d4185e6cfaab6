package client

import (
	"context"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// Run is a handle on a run that a server keeps. It holds no state, and is safe
// for concurrent use.
type Run struct {
	client *Client
	id     string
}

// Run returns a handle on the run with an id, without calling the server.
func (c *Client) Run(id string) *Run { return &Run{client: c, id: id} }

// ID returns the run's id.
func (r *Run) ID() string { return r.id }

// Get returns the run as it is now: its best plan so far while it is live, and
// its result once it has ended.
func (r *Run) Get(ctx context.Context) (*pb.Run, error) {
	response, err := retry(ctx, r.client, r.client.service.GetRun, &pb.GetRunRequest{RunId: r.id})
	return response.GetRun(), err
}

// Instance returns the project and terms that the run solves.
func (r *Run) Instance(ctx context.Context) (*pb.Instance, error) {
	response, err := retry(ctx, r.client, r.client.service.GetRun, &pb.GetRunRequest{RunId: r.id, IncludeInstance: true})
	return response.GetInstance(), err
}

// SetBudget replaces the limits of a live run that the budget sets, and keeps the
// others. Limits are totals since the run began; one below what is spent ends
// the run.
func (r *Run) SetBudget(ctx context.Context, budget *pb.Budget) (*pb.Run, error) {
	response, err := retry(ctx, r.client, r.client.service.UpdateBudget, &pb.UpdateBudgetRequest{RunId: r.id, Budget: budget})
	return response.GetRun(), err
}

// Cancel stops the run, and returns it once it has stopped, with its best plan
// in its result. An ended run is left as it is.
func (r *Run) Cancel(ctx context.Context) (*pb.Run, error) {
	response, err := retry(ctx, r.client, r.client.service.CancelRun, &pb.CancelRunRequest{RunId: r.id})
	return response.GetRun(), err
}

// Resume continues a stopped run from its checkpoint. The budget is read as by
// [Run.SetBudget], and every limit must then lie above what is spent.
func (r *Run) Resume(ctx context.Context, budget *pb.Budget) (*pb.Run, error) {
	response, err := r.client.service.ResumeRun(ctx, &pb.ResumeRunRequest{RunId: r.id, Budget: budget})
	return response.GetRun(), typed(err)
}

// Delete removes the run and its history, stopping it first if it is live.
func (r *Run) Delete(ctx context.Context) error {
	_, err := r.client.service.DeleteRun(ctx, &pb.DeleteRunRequest{RunId: r.id})
	return typed(err)
}
