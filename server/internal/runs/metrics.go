package runs

import (
	"context"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

type metrics struct {
	ended                 *prometheus.CounterVec
	iterations, recovered prometheus.Counter
	watchers              prometheus.Gauge
}

func newMetrics(registry prometheus.Registerer, db *store.Store) *metrics {
	registry.MustRegister(depthCollector{db})
	with := promauto.With(registry)
	return &metrics{
		ended:      with.NewCounterVec(prometheus.CounterOpts{Name: "paysched_runs_ended_total", Help: "Runs that this replica ended, by outcome."}, []string{"state", "status"}),
		iterations: with.NewCounter(prometheus.CounterOpts{Name: "paysched_iterations_total", Help: "Payment sets that runs took up on this replica."}),
		recovered:  with.NewCounter(prometheus.CounterOpts{Name: "paysched_runs_recovered_total", Help: "Runs that this replica queued again after their worker was lost."}),
		watchers:   with.NewGauge(prometheus.GaugeOpts{Name: "paysched_watchers", Help: "Open WatchRun streams on this replica."}),
	}
}

func (m *metrics) countEnded(state pb.RunState, status pb.Status) {
	label := func(name, prefix string) string { return strings.ToLower(strings.TrimPrefix(name, prefix)) }
	m.ended.WithLabelValues(label(state.String(), "RUN_STATE_"), label(status.String(), "STATUS_")).Inc()
}

var (
	queueDepth = prometheus.NewDesc("paysched_queue_depth", "Searches that wait for a worker, on all replicas together.", nil, nil)
	searching  = prometheus.NewDesc("paysched_searches", "Searches under way, on all replicas together.", nil, nil)
)

// depthCollector asks the database at each scrape, and reports nothing rather than
// a wrong figure while it is unavailable.
type depthCollector struct{ store *store.Store }

func (depthCollector) Describe(out chan<- *prometheus.Desc) {
	out <- queueDepth
	out <- searching
}

func (c depthCollector) Collect(out chan<- prometheus.Metric) {
	if waiting, held, err := c.store.Depth(context.Background()); err == nil {
		out <- prometheus.MustNewConstMetric(queueDepth, prometheus.GaugeValue, float64(waiting))
		out <- prometheus.MustNewConstMetric(searching, prometheus.GaugeValue, float64(held))
	}
}
