# The HTTP route of each RPC. They are kept out of the .proto files so that
# stubs for other languages need no annotation imports.
type: google.api.Service
config_version: 3

http:
  rules:
    - selector: paysched.v1.SolverService.Solve
      post: /v1/solve
      body: "*"
    - selector: paysched.v1.SolverService.Propose
      post: /v1/propose
      body: "*"
    - selector: paysched.v1.SolverService.CreateRun
      post: /v1/runs
      body: "*"
    - selector: paysched.v1.SolverService.GetRun
      get: /v1/runs/{run_id}
    - selector: paysched.v1.SolverService.ListRuns
      get: /v1/runs
    - selector: paysched.v1.SolverService.DeleteRun
      delete: /v1/runs/{run_id}
    - selector: paysched.v1.SolverService.WatchRun
      get: /v1/runs/{run_id}/watch
    - selector: paysched.v1.SolverService.CancelRun
      post: /v1/runs/{run_id}/cancel
      body: "*"
    - selector: paysched.v1.SolverService.UpdateBudget
      post: /v1/runs/{run_id}/budget
      body: "*"
    - selector: paysched.v1.SolverService.ResumeRun
      post: /v1/runs/{run_id}/resume
      body: "*"
    - selector: paysched.v1.SolverService.Respond
      post: /v1/respond
      body: "*"
    - selector: paysched.v1.SolverService.Evaluate
      post: /v1/evaluate
      body: "*"
    - selector: paysched.v1.SolverService.Simulate
      post: /v1/simulate
      body: "*"
    - selector: paysched.v1.SolverService.Sweep
      post: /v1/sweep
      body: "*"
    - selector: paysched.v1.SolverService.Frontier
      post: /v1/frontier
      body: "*"
    - selector: paysched.v1.SolverService.Compare
      post: /v1/compare
      body: "*"
    - selector: paysched.v1.SolverService.ImportProject
      post: /v1/import
      body: "*"
    - selector: paysched.v1.SolverService.ExportPlan
      post: /v1/export
      body: "*"
    - selector: paysched.v1.SolverService.GetServerInfo
      get: /v1/server-info
