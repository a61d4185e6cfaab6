"""Compares build/paysched with MPXJ, an independent reader of XER and Microsoft Project XML."""

import csv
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


def paysched(*args):
    done = subprocess.run([ROOT / "build/paysched", *args], capture_output=True, check=False)
    if done.returncode:
        raise AssertionError(done.stderr.decode())
    return json.loads(done.stdout)


def read(path, name=""):
    projects = list(java.reader.UniversalProjectReader().readAll(str(path)))
    (project,) = [
        p for p in projects if not name or p.getProjectProperties().getProjectID() == name
    ]
    return project


def is_activity(task, is_xer):
    if is_xer:
        return str(task.getActivityType()) not in ("None", "LEVEL_OF_EFFORT", "WBS_SUMMARY")
    left_out = task.getNull() or task.getExternalTask() or not task.getActive()
    return not left_out and not task.hasChildTasks() and task.getUniqueID() != 0


def hours(duration, project):
    converted = duration.convertUnits(java.TimeUnit.HOURS, project.getProjectProperties())
    return converted.getDuration()


def is_working_time(duration):
    return not duration.getUnits().name().startswith(("ELAPSED", "PERCENT"))


def rounded_up(value):
    return math.ceil(round(value, 3))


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
        is_xer = path.suffix == ".xer"
        project = read(path, name)
        instance = paysched("convert", path, "--project", name, "--period", "hour")
        ours = {a["id"]: a for a in instance["activities"]}

        def id_of(task):
            return task.getActivityID() if is_xer else str(task.getID())

        def cost_of(task):
            if not is_xer:
                return float(task.getCost() or 0)
            parts = [*task.getResourceAssignments(), *task.getExpenseItems()]
            return sum(float(part.getPlannedCost() or 0) for part in parts)

        tasks = [t for t in project.getTasks() if is_activity(t, is_xer)]
        self.assertEqual({id_of(t) for t in tasks}, set(ours))
        costs = {key: a["modes"][0].get("cost", 0) for key, a in ours.items()}
        if is_xer:
            total = sum(cost_of(t) for t in project.getTasks())
        else:
            total = sum(cost_of(t) for t in project.getChildTasks() if t.getActive())
        self.assertAlmostEqual(total, sum(costs.values()), places=2)
        nothing_shared = math.isclose(total, sum(map(cost_of, tasks)))

        for task in tasks:
            key = id_of(task)
            if nothing_shared:
                self.assertAlmostEqual(cost_of(task), costs[key], places=2, msg=key)
            duration = task.getPlannedDuration() if is_xer else task.getDuration()
            if is_working_time(duration):
                periods = ours[key]["modes"][0].get("duration", 0)
                self.assertEqual(rounded_up(hours(duration, project)), periods, key)
            theirs = {
                (id_of(p.getPredecessorTask()), str(p.getType()), p.getLag())
                for p in task.getPredecessors()
            }
            plain = {
                (before, kind, rounded_up(hours(lag, project)))
                for before, kind, lag in theirs
                if before in ours and is_working_time(lag)
            }
            parent = task.getParentTask()
            inherits = not is_xer and parent is not None
            if len(plain) == len(theirs) and not inherits:
                self.assertEqual(plain, links_of(ours[key]), key)
            else:
                self.assertLessEqual(plain, links_of(ours[key]), key)

    def check_export(self, path, *flags):
        instance = paysched("convert", path, *flags)
        with tempfile.TemporaryDirectory() as folder:
            exported = Path(folder, "plan.xml")
            search = ["--threads", "1", "--iterations", "1", "--time-limit", "2s"]
            plan = paysched("solve", path, *flags, *search, "--json", "-o", exported)["plan"]
            project = read(exported)
        tasks = {t.getText(1): t for t in project.getTasks() if t.getText(1)}
        calendar = instance["calendar"]
        by_hour = calendar.get("period") == "PERIOD_UNIT_HOUR"
        period = 1 if by_hour else calendar.get("hoursPerDay", 8)

        def check_dates():
            for planned in plan["activities"]:
                task = tasks[planned["id"]]
                self.assertEqual(planned["finishDate"], day(task.getFinish()), planned["id"])
                self.assertEqual(planned["startDate"], day(task.getStart()), planned["id"])

        check_dates()
        for activity, planned in zip(instance["activities"], plan["activities"], strict=True):
            task, mode = tasks[activity["id"]], activity["modes"][planned["mode"] - 1]
            self.assertAlmostEqual(mode.get("cost", 0), float(task.getCost() or 0), places=2)
            # MPXJ's own reckoning of the working time between the exported dates.
            worked = project.getDefaultCalendar().getWork(
                task.getStart(), task.getFinish(), java.TimeUnit.HOURS
            )
            for length in (worked, task.getDuration()):
                self.assertAlmostEqual(mode.get("duration", 0) * period, hours(length, project))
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

        # Scheduling afresh, as Project does on opening a file, must move nothing.
        start = project.getProjectProperties().getStartDate()
        java.cpm.MicrosoftScheduler().schedule(project, start)
        check_dates()

    def test_fixtures_are_read_as_mpxj_reads_them(self):
        self.check_import(FIXTURES / "clinic.xml")
        self.check_import(FIXTURES / "depot.xer", "DEPOT")

    def test_real_files_are_read_as_mpxj_reads_them(self):
        for path, name in self.real_files():
            with self.subTest(path.name):
                self.check_import(path, name)

    def test_mpxj_finds_the_plan_in_exported_xml(self):
        for path, *flags in [
            (FIXTURES / "shed.csv",),
            (FIXTURES / "clinic.xml",),
            (FIXTURES / "clinic.xml", "--period", "hour"),
            (FIXTURES / "depot.xer", "--project", "DEPOT"),
            (ROOT / "examples/paper.json", "--start-date", "2027-01-04"),
        ]:
            with self.subTest(path.name, flags=flags):
                self.check_export(path, *flags)

    def test_mpxj_finds_the_plan_of_a_real_project(self):
        path, name = self.real_files()[0]
        self.check_export(path, "--project", name)


if __name__ == "__main__":
    unittest.main()
