"""Compares build/paysched with MPXJ, an independent reader of P6 and Microsoft Project files."""

import bisect
import csv
import datetime
import functools
import json
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import jpype
import mpxj  # noqa: F401 (puts its jars on the class path)

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "formats/testdata"
REAL = ROOT.parent / "shared/schedules"
LINK_TYPES = {
    "LINK_TYPE_START_TO_START": "SS",
    "LINK_TYPE_FINISH_TO_FINISH": "FF",
    "LINK_TYPE_START_TO_FINISH": "SF",
}

jpype.startJVM(
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory",
    convertStrings=True,
)
java = jpype.JPackage("org").mpxj
WEEKDAYS = list(jpype.JClass("java.time.DayOfWeek").values())


def paysched(*args):
    done = subprocess.run([ROOT / "build/paysched", *args], capture_output=True, check=False)
    if done.returncode:
        raise AssertionError(done.stderr.decode())
    return json.loads(done.stdout)


@functools.cache
def read_all(path):
    return list(java.reader.UniversalProjectReader().readAll(str(path)))


def read(path, name=""):
    (project,) = [
        p for p in read_all(path) if not name or p.getProjectProperties().getProjectID() == name
    ]
    return project


def is_from_p6(project):
    return project.getProjectProperties().getFileApplication() == "Primavera"


def is_activity(task, is_p6):
    if is_p6:
        return str(task.getActivityType()) not in ("None", "LEVEL_OF_EFFORT", "WBS_SUMMARY")
    left_out = task.getNull() or task.getExternalTask() or not task.getActive()
    return not left_out and not task.hasChildTasks() and task.getUniqueID() != 0


def hours(duration, project):
    converted = duration.convertUnits(java.TimeUnit.HOURS, project.getProjectProperties())
    return converted.getDuration()


def is_working_time(duration):
    return not duration.getUnits().name().startswith(("ELAPSED", "PERCENT"))


def earliest_times(instance):
    """Gives each activity's start and finish with everything as early as it can be."""
    activities = {a["id"]: a for a in instance["activities"]}

    @functools.cache
    def times(key):
        activity = activities[key]
        length = activity["modes"][0].get("duration", 0)
        starts = [0, activity.get("earliestStart", 0), activity.get("earliestFinish", 0) - length]
        for before, kind, lag in links_of(activity):
            starts.append(times(before)[kind[0] == "F"] + lag - length * (kind[1] == "F"))
        return max(starts), max(starts) + length

    return {key: times(key) for key in activities}


def working_days(calendar, count):
    date, days = datetime.date.fromisoformat(calendar["startDate"]), []
    while len(days) < count:
        off = str(date) in calendar.get("holidays", [])
        if date.isoweekday() in calendar["workingWeekdays"] and not off:
            days.append(str(date))
        date += datetime.timedelta(days=1)
    return days


def links_of(activity):
    return {
        (p["activity"], LINK_TYPES.get(p.get("type"), "FS"), p.get("lag", 0))
        for p in activity.get("predecessors", [])
    }


def day(moment):
    return str(moment.toLocalDate())


class CrossCheck(unittest.TestCase):
    def real_files(self):
        if not REAL.exists() and os.environ.get("CI") != "true":
            self.skipTest("the real schedules are not beside this checkout")
        with (REAL / "FACTS.tsv").open(encoding="utf-8") as facts:
            rows = list(csv.DictReader(facts, delimiter="\t"))
        files = [(REAL / r["file"], r["project"]) for r in rows]
        files = [(path, name) for path, name in files if path.suffix in (".xer", ".xml")]
        self.assertTrue(files)
        return files

    def check_import(self, path, name=""):
        project = read(path, name)
        is_p6 = is_from_p6(project)
        instance = paysched(
            "convert", path, "--project", name, "--period", "hour", "--ignore-dates"
        )
        ours = {a["id"]: a for a in instance["activities"]}

        def id_of(task):
            return task.getActivityID() if is_p6 else str(task.getID())

        def cost_of(task):
            if not is_p6:
                return float(task.getCost() or 0)
            parts = [*task.getResourceAssignments(), *task.getExpenseItems()]
            return sum(float(part.getPlannedCost() or 0) for part in parts)

        tasks = [t for t in project.getTasks() if is_activity(t, is_p6)]
        self.assertEqual({id_of(t) for t in tasks}, set(ours))
        costs = {key: a["modes"][0].get("cost", 0) for key, a in ours.items()}
        if is_p6:
            total = sum(cost_of(t) for t in project.getTasks())
        else:
            total = sum(cost_of(t) for t in project.getChildTasks() if t.getActive())
        self.assertAlmostEqual(total, sum(costs.values()), places=2)
        nothing_shared = math.isclose(total, sum(map(cost_of, tasks)))
        calendars = [t.getEffectiveCalendar() for t in tasks]
        if not is_p6:
            calendars += [
                a.getEffectiveCalendar() for t in tasks for a in t.getResourceAssignments()
            ]
        weeks = {tuple(str(c.getHours(d)) for d in WEEKDAYS) for c in calendars}
        on_one_calendar = len(weeks) == 1

        for task in tasks:
            key = id_of(task)
            if nothing_shared:
                self.assertAlmostEqual(cost_of(task), costs[key], places=2, msg=key)
            duration = task.getPlannedDuration() if is_p6 else task.getDuration()
            # Dates are rounded to hours of the main calendar, which can move a length by one.
            if on_one_calendar and is_working_time(duration):
                periods = ours[key]["modes"][0].get("duration", 0)
                self.assertLess(abs(hours(duration, project) - periods), 1, key)
            theirs = {
                (id_of(p.getPredecessorTask()), str(p.getType())): p.getLag()
                for p in task.getPredecessors()
            }
            kept = {link: lag for link, lag in theirs.items() if link[0] in ours}
            lags = {(before, kind): lag for before, kind, lag in links_of(ours[key])}
            inherits = not is_p6 and task.getParentTask() is not None
            if is_p6 or (len(kept) == len(theirs) and not inherits):
                self.assertEqual(set(kept), set(lags), key)
            self.assertLessEqual(set(kept), set(lags), key)
            for link, lag in kept.items():
                if on_one_calendar and is_working_time(lag):
                    self.assertLess(abs(hours(lag, project) - lags[link]), 1, key)

    def check_p6_dates(self, path, name):
        """What is left of each activity must keep the dates that MPXJ reads for it."""
        instance = paysched("convert", path, "--project", name, "--remaining")
        tasks = [t for t in read(path, name).getTasks() if is_activity(t, True)]
        left = {t.getActivityID(): t for t in tasks if t.getActualFinish() is None}
        times = earliest_times(instance)
        self.assertEqual(set(left), set(times))
        end = max(finish for _, finish in times.values())
        days = working_days(instance["calendar"], end + 2)
        self.assertEqual(max(day(t.getFinish()) for t in left.values()), days[end - 1])
        for key, (start, finish) in times.items():
            own_start = day(left[key].getRemainingEarlyStart() or left[key].getStart())
            self.assertLessEqual(abs(bisect.bisect_left(days, own_start) - start), 1, key)
            own_finish = bisect.bisect_right(days, day(left[key].getFinish()))
            self.assertLessEqual(abs(own_finish - finish), 1, key)

    def check_breakdown(self, instance: dict, tasks: dict, summaries: dict) -> None:
        """Each package is a summary task, with the dates and the cost of what it holds."""

        def holder(task: jpype.JObject) -> str:
            parent = task.getParentTask()
            return (parent.getText(1) if parent else None) or ""

        for activity in instance["activities"]:
            self.assertEqual(activity.get("package", ""), holder(tasks[activity["id"]]))
        packages = {p["id"]: p for p in instance.get("packages", [])}
        for key, summary in summaries.items():
            self.assertEqual(packages[key].get("name", key), summary.getName())
            self.assertEqual(packages[key].get("parent", ""), holder(summary))
            children = list(summary.getChildTasks())
            self.assertEqual(max(day(c.getFinish()) for c in children), day(summary.getFinish()))
            cost = sum(float(c.getCost() or 0) for c in children)
            self.assertAlmostEqual(cost, float(summary.getCost() or 0), places=1)

    def check_export(self, path, *flags):
        instance = paysched("convert", path, *flags)
        with tempfile.TemporaryDirectory() as folder:
            exported = Path(folder, "plan.xml")
            search = ["--threads", "1", "--iterations", "1", "--time-limit", "2s"]
            plan = paysched("solve", path, *flags, *search, "--json", "-o", exported)["plan"]
            project = read(exported)
        named = [t for t in project.getTasks() if t.getText(1)]
        tasks = {t.getText(1): t for t in named if not t.hasChildTasks()}
        summaries = {t.getText(1): t for t in named if t.hasChildTasks()}
        calendar = instance["calendar"]
        by_hour = calendar.get("period") == "PERIOD_UNIT_HOUR"
        period = 1 if by_hour else calendar.get("hoursPerDay", 8)

        def check_dates(activities):
            for planned in activities:
                task = tasks[planned["id"]]
                self.assertEqual(planned["finishDate"], day(task.getFinish()), planned["id"])
                self.assertEqual(planned["startDate"], day(task.getStart()), planned["id"])

        check_dates(plan["activities"])
        self.check_breakdown(instance, tasks, summaries)
        for activity, planned in zip(instance["activities"], plan["activities"], strict=True):
            task, mode = tasks[activity["id"]], activity["modes"][planned["mode"] - 1]
            self.assertAlmostEqual(mode.get("cost", 0), float(task.getCost() or 0), places=2)
            # MPXJ's own reckoning of the working time between the exported dates.
            worked = project.getDefaultCalendar().getWork(
                task.getStart(), task.getFinish(), java.TimeUnit.HOURS
            )
            for length in (worked, task.getDuration()):
                self.assertAlmostEqual(mode.get("duration", 0) * period, hours(length, project))
            if "longest" in mode:
                estimates = [hours(task.getDuration(n), project) / period for n in (1, 2, 3)]
                wanted = [mode.get(key, 0) for key in ("shortest", "duration", "longest")]
                self.assertEqual(wanted, estimates)
            links = {
                (p.getPredecessorTask().getText(1), str(p.getType()), hours(p.getLag(), project))
                for p in task.getPredecessors()
            }
            if "startEvent" in activity:
                self.assertEqual({(f"event {activity['startEvent']}", "FS", 0)}, links)
            else:
                wanted = {(before, kind, lag * period) for before, kind, lag in links_of(activity)}
                self.assertLessEqual(links, wanted)
                self.assertEqual({link[0] for link in wanted}, {link[0] for link in links})
        for number, payment in enumerate(plan["payments"], 1):
            task = tasks[f"payment {number}"]
            self.assertTrue(task.getMilestone())
            self.assertEqual(payment["date"], day(task.getFinish()))
            self.assertAlmostEqual(payment["amount"], float(task.getCost(1) or 0), places=2)
            if "stage" in payment and "stages" in plan:
                stage = plan["stages"][payment["stage"]]
                self.assertCountEqual(
                    stage.get("packages", []) + stage.get("activities", []),
                    [p.getPredecessorTask().getText(1) for p in task.getPredecessors()],
                )

        # Scheduling afresh, as Project does on opening a file, must move nothing.
        start = project.getProjectProperties().getStartDate()
        exported_starts = {key: task.getStart() for key, task in tasks.items()}
        java.cpm.MicrosoftScheduler().schedule(project, start)
        check_dates(a for a in plan["activities"] if a.get("finish", 0) > a.get("start", 0))
        # Work without length may pass from an evening to the next working morning.
        for key, task in tasks.items():
            moved = project.getDefaultCalendar().getWork(
                exported_starts[key], task.getStart(), java.TimeUnit.HOURS
            )
            self.assertEqual(0, moved.getDuration(), key)

    def test_fixtures_are_read_as_mpxj_reads_them(self):
        self.check_import(FIXTURES / "clinic.xml")
        self.check_import(FIXTURES / "depot.xer", "DEPOT")

    def test_real_files_are_read_as_mpxj_reads_them(self):
        for path, name in self.real_files():
            with self.subTest(path.name):
                self.check_import(path, name)

    def test_p6_xml_is_read_and_dated_as_by_mpxj(self):
        self.check_import(FIXTURES / "wharf.xml", "WHARF")
        self.check_p6_dates(FIXTURES / "wharf.xml", "WHARF")

    def test_each_project_in_real_p6_xml_is_read_and_dated_as_by_mpxj(self):
        self.real_files()
        path = REAL / "pmxml/ozb_15_projects.xml"
        names = [
            p.getProjectProperties().getProjectID()
            for p in read_all(path)
            if not p.getProjectProperties().getProjectIsBaseline()
            and any(is_activity(t, True) for t in p.getTasks())
        ]
        self.assertTrue(names)
        for name in names:
            with self.subTest(name):
                self.check_import(path, name)
                self.check_p6_dates(path, name)

    def test_mpxj_finds_the_plan_in_exported_xml(self):
        for path, *flags in [
            (FIXTURES / "shed.csv",),
            (FIXTURES / "clinic.xml",),
            (FIXTURES / "clinic.xml", "--period", "hour"),
            (FIXTURES / "clinic.xml", "--basis", "stages", "--payments", "3"),
            (FIXTURES / "house.json", "--basis", "deliverables", "--pay-at", "packages"),
            (FIXTURES / "depot.xer", "--project", "DEPOT"),
            (ROOT / "examples/paper.json", "--start-date", "2027-01-04"),
        ]:
            with self.subTest(path.name, flags=flags):
                self.check_export(path, *flags)

    def test_mpxj_finds_the_plan_of_a_real_project(self):
        path, name = self.real_files()[0]
        self.check_export(path, "--project", name)
        harbour = REAL / "xer/harbour_pointe_baseline.xer"
        self.check_export(harbour, "--basis", "deliverables", "--payments", "8")


if __name__ == "__main__":
    unittest.main()
