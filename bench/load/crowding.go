//go:build unix

package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/metadata"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/internal/generate"
)

const (
	workbookRows, workbookColumns = 20_000, 30
	importers                     = 8
	// cancelledActivities makes a run large enough that its answer needs counted memory.
	cancelledActivities = 1000
)

// owners is a database with the keys of two owners.
type owners struct{ database, busy, other string }

func (b bench) newOwners(ctx context.Context, name string) (o owners, err error) {
	o.database = filepath.Join(b.folder, name+".db")
	for owner, key := range map[string]*string{"busy": &o.busy, "other": &o.other} {
		output, err := exec.CommandContext(ctx, b.binary, "key", "create", owner, "--database", o.database).Output()
		if err != nil {
			return o, fmt.Errorf("creating a key: %w", err)
		}
		*key = strings.TrimSpace(string(output))
	}
	return o, nil
}

func withKey(ctx context.Context, key string) context.Context {
	return metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+key)
}

// crowding times one owner's calls while another imports large workbooks.
func (b bench) crowding(ctx context.Context) error {
	o, err := b.newOwners(ctx, "crowding")
	if err != nil {
		return err
	}
	workbook, err := largeWorkbook()
	if err != nil {
		return err
	}
	s, err := b.serve(ctx, o.database)
	if err != nil {
		return err
	}
	defer s.stop()
	c, other := s.callers[0], withKey(ctx, o.other)
	importAsBusy := func() (hangUp func() error) { return s.callers[1].keepImporting(withKey(ctx, o.busy), workbook) }

	alone, err := b.timeCancels(other, c)
	if err != nil {
		return err
	}
	hangUp := importAsBusy()
	crowded, err := b.timeCancels(other, c)
	beside, besideErr := timeSmallImport(other, c)
	if err := cmp.Or(err, besideErr, hangUp()); err != nil {
		return err
	}
	after, err := timeSmallImport(other, c)
	if err != nil {
		return err
	}

	ratio := float64(median(crowded)) / float64(median(alone))
	row(fmt.Sprintf("Cancel of a run of 1,000 activities while another owner imports %d workbooks of 20,000 rows", importers), "at most twice its time alone",
		fmt.Sprintf("%s; %.1f times its median alone", spread(crowded), ratio), ratio <= 2)
	b.detail("a table of 15 rows took %v just after the imports were hung up; the server's peak was %d MiB", after, s.stop()>>20)
	printRow("Import of a table of 15 rows beside those", fmt.Sprintf("%d ms", beside.Milliseconds()))
	return nil
}

// keepImporting imports a workbook on several calls at once, again and again.
func (c caller) keepImporting(ctx context.Context, workbook []byte) (hangUp func() error) {
	ctx, cancel := context.WithCancel(ctx)
	var calls errgroup.Group
	for range importers {
		calls.Go(func() error {
			for {
				_, err := c.ImportProject(ctx, &pb.ImportProjectRequest{Content: workbook, Filename: "large.xlsx"})
				if ctx.Err() != nil {
					return nil
				}
				if err != nil {
					return err
				}
			}
		})
	}
	return func() error {
		cancel()
		return calls.Wait()
	}
}

func (b bench) timeCancels(ctx context.Context, c caller) (times []time.Duration, err error) {
	instance, err := generate.Project{Activities: cancelledActivities, Seed: 1}.Instance()
	if err != nil {
		return nil, err
	}
	for i := range 2*b.samples + 1 {
		took, err := c.timeStop(ctx, instance, staggered(i), c.cancel)
		if err != nil {
			return nil, err
		}
		times = append(times, took)
	}
	return times, nil
}

func timeSmallImport(ctx context.Context, c caller) (time.Duration, error) {
	table := []byte("ID,Duration,Cost\n")
	for i := range 15 {
		table = fmt.Appendf(table, "A%d,5,1000\n", i)
	}
	began := time.Now()
	_, err := c.ImportProject(ctx, &pb.ImportProjectRequest{Content: table, Filename: "small.csv"})
	return time.Since(began), err
}

func largeWorkbook() ([]byte, error) {
	file := excelize.NewFile()
	defer file.Close()
	sheet, err := file.NewStreamWriter("Sheet1")
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range workbookRows + 1 {
		cells := []any{fmt.Sprintf("A%d", i), 1 + random.IntN(9), 100 + random.IntN(900)}
		if i == 0 {
			cells = []any{"ID", "Duration", "Cost"}
		}
		for len(cells) < workbookColumns {
			cells = append(cells, fmt.Sprintf("Remark %d", len(cells)))
		}
		if err := sheet.SetRow(fmt.Sprintf("A%d", i+1), cells); err != nil {
			return nil, err
		}
	}
	if err := sheet.Flush(); err != nil {
		return nil, err
	}
	var content bytes.Buffer
	err = file.Write(&content)
	return content.Bytes(), err
}
