package formats

import (
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

func checkOptions(file *source.File) {
	const mostColumns = 200
	options := file.Options
	if mark := options.GetDecimalSeparator(); mark != "" && mark != "." && mark != "," {
		file.FieldFault("options.decimal_separator", `must be "." or ",", not %s`, text.Quote(mark))
	}
	if _, known := pb.PeriodUnit_name[int32(options.GetPeriod())]; !known {
		file.FieldFault("options.period", "must be a day or an hour, not unit %d", options.GetPeriod())
	}
	if hours := options.GetHoursPerDay(); hours != 0 && !(hours >= 1 && hours <= 24) {
		file.FieldFault("options.hours_per_day", "a day has from 1 to 24 working hours, not %v", hours)
	}
	if days := options.GetDaysPerWeek(); days != 0 && (days < 5 || days > 7) {
		file.FieldFault("options.days_per_week", "a week has from 5 to 7 working days, not %d", days)
	}
	if len(options.GetColumns()) > mostColumns {
		file.FieldFault("options.columns", "maps more than the limit of %d fields", mostColumns)
	}
}

func warnOfUnusedOptions(file *source.File, found contents) {
	options, isTable := file.Options, found.isTable()
	inHours := func(unit pb.PeriodUnit) bool { return unit == pb.PeriodUnit_PERIOD_UNIT_HOUR }
	for _, option := range []struct {
		flag   string
		unused bool
	}{
		{"--project", options.GetProject() != "" && found.format != formatXER && found.format != formatP6XML},
		{"--sheet", options.GetSheet() != "" && found.format != formatWorkbook},
		{"--column", len(options.GetColumns()) > 0 && !isTable},
		{"--hours-per-day", options.GetHoursPerDay() != 0 && !isTable},
		{"--days-per-week", options.GetDaysPerWeek() != 0 && !isTable},
		{"--ignore-dates", options.GetIgnoreDates() && found.instance != nil},
		{"--remaining", options.GetRemaining() && found.instance != nil},
		{"--period", found.instance != nil && options.GetPeriod() != 0 && inHours(options.GetPeriod()) != inHours(found.instance.GetCalendar().GetPeriod())},
	} {
		if option.unused {
			file.Warn(source.UnusedOptions, option.flag)
		}
	}
}

// withColumns leaves the caller's options as they are, and shares their attached tables.
func withColumns(options *pb.ImportOptions, columns map[string]string) *pb.ImportOptions {
	other := &pb.ImportOptions{}
	options.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		other.ProtoReflect().Set(field, value)
		return true
	})
	other.Columns = columns
	return other
}
