package formats_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// p6Project is a short way to write XER. Unless dates says otherwise, it starts on
// Monday 2027-03-01.
type p6Project struct {
	// dates are the planned start and the data date, parted by a tab.
	dates, lagCalendar string
	// tasks are an id and then column=value pairs, with T for the space in a timestamp.
	tasks []string
	// links are a predecessor, a successor, a type and a lag in hours.
	links []string
}

// p6Calendars give the shifts from Sunday to Saturday, and the days off as day numbers.
var p6Calendars = map[string]struct {
	week     [7]string
	holidays []int
}{
	"five":     {week: [7]string{"", "8-16", "8-16", "8-16", "8-16", "8-16", ""}},
	"holidays": {week: [7]string{"", "8-12 13-17", "8-12 13-17", "8-12 13-17", "8-12 13-17", "8-12 13-17", ""}, holidays: []int{46449, 46461}}, // 3 and 15 March
	"seven":    {week: [7]string{"8-16", "8-16", "8-16", "8-16", "8-16", "8-16", "8-16"}},
	"always":   {week: [7]string{"0-0", "0-0", "0-0", "0-0", "0-0", "0-0", "0-0"}},
	"long":     {week: [7]string{"", "6-18", "6-18", "6-18", "6-18", "6-18", "6-10"}},
}

func (p p6Project) xer() string {
	var out, costs strings.Builder
	fmt.Fprintf(&out, "ERMHDR\t20\n%%T\tPROJECT\n%%F\tproj_id\tproj_short_name\tclndr_id\tplan_start_date\tlast_recalc_date\n%%R\t1\tMILL\tfive\t%s\n"+
		"%%T\tSCHEDOPTIONS\n%%F\tproj_id\tsched_calendar_on_relationship_lag\n%%R\t1\t%s\n"+
		"%%T\tPROJWBS\n%%F\twbs_id\tparent_wbs_id\n%%R\tinner\touter\n%%T\tCALENDAR\n%%F\tclndr_id\tday_hr_cnt\tclndr_data\n",
		cmp.Or(p.dates, "2027-03-01 00:00\t2027-03-01 00:00"), p.lagCalendar)
	for id, calendar := range p6Calendars {
		fmt.Fprintf(&out, "%%R\t%s\t8\t(0||CalendarData()((0||DaysOfWeek()(", id)
		for day, shifts := range calendar.week {
			fmt.Fprintf(&out, "(0||%d()(", day+1)
			for i, shift := range strings.Fields(shifts) {
				fmt.Fprintf(&out, "(0||%d(s|%s:00)())", i, strings.Replace(shift, "-", ":00|f|", 1))
			}
			out.WriteString("))")
		}
		out.WriteString("))(0||Exceptions()(")
		for i, day := range calendar.holidays {
			fmt.Fprintf(&out, "(0||%d(d|%d)())", i, day)
		}
		out.WriteString("))))\n")
	}
	columns := strings.Fields("task_id task_name wbs_id clndr_id task_type status_code target_drtn_hr_cnt remain_drtn_hr_cnt " +
		"cstr_type cstr_date cstr_type2 cstr_date2 act_start_date act_end_date early_start_date early_end_date restart_date reend_date")
	short := map[string]string{"hours": "target_drtn_hr_cnt", "left": "remain_drtn_hr_cnt", "on": "clndr_id", "start": "early_start_date", "finish": "early_end_date"}
	out.WriteString("%T\tTASK\n%F\t" + strings.Join(columns, "\t") + "\n")
	for _, task := range p.tasks {
		words, values := strings.Fields(task), make([]string, len(columns))
		values[0] = words[0]
		for _, pair := range words[1:] {
			column, value, _ := strings.Cut(pair, "=")
			if strings.HasPrefix(value, "202") {
				value = strings.Replace(value, "T", " ", 1)
			}
			if column == "cost" {
				costs.WriteString("%R\t" + words[0] + "\t" + value + "\n")
			} else {
				values[slices.Index(columns, cmp.Or(short[column], column))] = value
			}
		}
		out.WriteString("%R\t" + strings.Join(values, "\t") + "\n")
	}
	out.WriteString("%T\tTASKPRED\n%F\tpred_task_id\ttask_id\tpred_type\tlag_hr_cnt\n")
	for _, link := range p.links {
		words := strings.Fields(link)
		fmt.Fprintf(&out, "%%R\t%s\t%s\tPR_%s\t%s\n", words[0], words[1], words[2], words[3])
	}
	return out.String() + "%T\tPROJCOST\n%F\ttask_id\ttarget_cost\n" + costs.String() + "%E"
}

// projectXML writes Microsoft Project XML that starts on Monday 2027-03-01. A task
// is a UID and then Element=value pairs, of which after=UID is a link and hours
// its duration.
func projectXML(more string, tasks ...string) string {
	var out strings.Builder
	out.WriteString("<Project><StartDate>2027-03-01T08:00:00</StartDate><MinutesPerDay>480</MinutesPerDay>" + more + "<Tasks>")
	for _, task := range tasks {
		words := strings.Fields(task)
		out.WriteString("<Task><UID>" + words[0] + "</UID>")
		for _, pair := range words[1:] {
			switch element, value, _ := strings.Cut(pair, "="); element {
			case "after":
				out.WriteString("<PredecessorLink><PredecessorUID>" + value + "</PredecessorUID></PredecessorLink>")
			case "hours":
				out.WriteString("<Duration>PT" + value + "H0M0S</Duration>")
			default:
				out.WriteString("<" + element + ">" + value + "</" + element + ">")
			}
		}
		out.WriteString("</Task>")
	}
	return out.String() + "</Tasks></Project>"
}

// earliest works out each activity's start and finish in its first mode, and
// checks that the latest dates allow them.
func earliest(t testing.TB, instance *pb.Instance) map[string][2]int32 {
	t.Helper()
	byID, times := make(map[string]*pb.Activity), make(map[string][2]int32)
	for _, a := range instance.GetActivities() {
		byID[a.GetId()] = a
	}
	var place func(a *pb.Activity) [2]int32
	place = func(a *pb.Activity) [2]int32 {
		if known, ok := times[a.GetId()]; ok {
			return known
		}
		duration := a.GetModes()[0].GetDuration()
		start := max(0, a.GetEarliestStart(), a.GetEarliestFinish()-duration)
		for _, link := range a.GetPredecessors() {
			before := place(byID[link.GetActivity()])
			start = max(start, link.GetLag()+[]int32{before[1], before[1], before[0], before[1] - duration, before[0] - duration}[link.GetType()])
		}
		require.True(t, (a.LatestStart == nil || start <= a.GetLatestStart()) && (a.LatestFinish == nil || start+duration <= a.GetLatestFinish()), a.GetId())
		times[a.GetId()] = [2]int32{start, start + duration}
		return times[a.GetId()]
	}
	for _, a := range instance.GetActivities() {
		place(a)
	}
	return times
}

// timeline writes the earliest schedule as "id start-finish", each followed by its
// dates, as in "start>=3".
func timeline(t testing.TB, response *pb.ImportProjectResponse) string {
	t.Helper()
	var lines []string
	times := earliest(t, response.GetInstance())
	for _, a := range response.GetInstance().GetActivities() {
		line := fmt.Sprintf("%s %d-%d", a.GetId(), times[a.GetId()][0], times[a.GetId()][1])
		for i, date := range []*int32{a.EarliestStart, a.LatestStart, a.EarliestFinish, a.LatestFinish} {
			if date != nil {
				line += fmt.Sprintf(" %s%d", []string{"start>=", "start<=", "finish>=", "finish<="}[i], *date)
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, ", ")
}

func warning(response *pb.ImportProjectResponse, code string) string {
	for _, w := range response.GetWarnings() {
		if w.GetCode() == code {
			return w.GetMessage()
		}
	}
	return ""
}
