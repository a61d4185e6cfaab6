import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertFault,
  assertInForce,
  atFixedPrice,
  enter,
  field,
  heading,
  press,
  SCHEDULE,
  suite,
  unfold,
  upload,
} from "./suite.js";

const { server, visit, storedRun, startedInstance } = suite();

test("errors appear beside their fields, and only edited terms change", async (t) => {
  const page = await visit(t, "#/new");
  await page.getByRole("button", { name: /Table 3/ }).click();
  await unfold(page, "All other terms", "Search settings");
  for (const [label, wrong, fault, right] of [
    ["Payments", "99", /15/, "4"],
    ["Retention", "120", /at most 100%/, "12.5%"],
    ["Client's return", "1,5", /Enter a number/, "1,500"],
    ["Deadline", "soon", /soon/, "56"],
    ["Pay at", "nowhere", /nowhere/, ""],
    ["Threads", "999", /256/, "1"],
    ["Search time", "a while", /Enter a time/, "30 s"],
  ]) {
    await field(page, label).fill(wrong);
    await field(page, label).press("Enter");
    await assertFault(page, label, fault);
    await page.locator("form[aria-busy]").waitFor({ state: "detached" });
    await field(page, label).fill(right);
  }
  await field(page, "Contractor's floor").fill("none");
  const { terms } = await startedInstance(page);
  assert.deepEqual(Object.fromEntries(Object.entries(terms).filter(([, value]) => value && value.length !== 0)), {
    basis: "PAYMENT_BASIS_UNSPECIFIED",
    payments: 4,
    paymentRatio: 0.875,
    discountRate: 0.01,
    costShareAtStart: 0.5,
    clientReturn: 1500,
    deadline: 56,
  });

  await page.getByRole("link", { name: "Change terms" }).click();
  await unfold(page, "All other terms");
  await field(page, "Deadline").fill("50");
  await press(page, "Start run");
  await heading(page, "No schedule can meet the deadline");
  await page.getByText("The fastest schedule takes 51 periods.").waitFor();
});

test("a dropped file without costs starts no run until it has some", async (t) => {
  const page = await visit(t, "#/new");
  await heading(page, "New run");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["ID,Name,Duration,Predecessors\n1,Dig,3,\n2,Pour,2,1\n"], "slab.csv"));
    document.querySelector("main").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await atFixedPrice(page);
  await press(page, "Start run");
  await assertFault(page, "Contract price", /no costs/);
  await unfold(page, "How to read the file");
  await field(page, "Cost per working day").fill("1,000");
  const { activities } = await startedInstance(page);
  const costs = activities.map(({ modes }) => modes[0].cost);
  assert.deepEqual(costs, [3000, 2000]);
});

test("a file that cannot be read says where it is wrong", async (t) => {
  const page = await visit(t, "#/new");
  await upload(page, "broken.csv", "ID,Name,Duration,Cost\n1,Dig,3,10\n2,Pour,long,10\n");
  await heading(page, "The file has not been read");
  assert.match(await page.locator(".alert:visible").innerText(), /broken\.csv.*row 3/);
});

test("a file with several projects offers each of them", async (t) => {
  const rows = [
    "ERMHDR 19.12",
    "%T PROJECT",
    "%F proj_id proj_short_name",
    "%R 1 North",
    "%R 2 South",
    "%T TASK",
    "%F task_id proj_id task_code task_name task_type target_drtn_hr_cnt",
    "%R 10 1 A Dig TT_Task 16",
    "%R 20 2 A Dig TT_Task 40",
    "%E",
  ];
  const page = await visit(t, "#/new");
  await upload(page, "two.xer", rows.join("\n").replaceAll(" ", "\t"));
  await press(page, "South · 1 task");
  await page.getByRole("region", { name: "Project" }).getByText("5 working days").waitFor();
  assert.doesNotMatch(await page.locator("form").innerText(), /--[a-z]/, "the page names its fields, not flags");
});

test("a schedule's own finish stands beside the one read, and its dates can be ignored", async (t) => {
  const task = (uid, start, finish, more) =>
    `<Task><UID>${uid}</UID><ID>${uid}</ID><Name>Task ${uid}</Name><OutlineLevel>1</OutlineLevel><Start>${start}T08:00:00</Start>
     <Finish>${finish}T17:00:00</Finish><Duration>PT40H0M0S</Duration><Cost>100000</Cost>${more}</Task>`;
  const held = "<ConstraintType>4</ConstraintType><ConstraintDate>2027-03-15T08:00:00</ConstraintDate>";
  const project = `<Project xmlns="http://schemas.microsoft.com/project"><StartDate>2027-03-01T08:00:00</StartDate>
    <FinishDate>2027-03-19T17:00:00</FinishDate>
    <Tasks>${task(1, "2027-03-01", "2027-03-05", "")}${task(2, "2027-03-15", "2027-03-19", held)}</Tasks></Project>`;
  const page = await visit(t, "#/new");
  const fact = (label, value) => page.locator(".terms > div", { hasText: label }).getByText(value, { exact: true }).waitFor();
  await upload(page, "held.xml", project);
  await fact("Finish, as read here", "19 Mar 2027");

  await page.getByText("How to read the file").click();
  await field(page, "Ignore dates").selectOption("yes");
  await fact("Finish, as read here", "5 Mar 2027");
  await fact("Finish, as the file states it", "19 Mar 2027");
});

test("instance JSON with no terms and a wrong date can be put right", async (t) => {
  const { activities } = await server.example("paper");
  const page = await visit(t, "#/new");
  await upload(page, "bare.json", JSON.stringify({ activities, calendar: { startDate: "soon" } }));
  await atFixedPrice(page);
  await press(page, "Start run");
  await assertFault(page, "Start date", /soon/);
  await enter(page, "Start date", "1 Mar 2027");
  await assertInForce(page, "Retention", /^10%.* default$/);
  const { calendar, terms } = await startedInstance(page);
  assert.deepEqual([calendar.startDate, terms.paymentRatio], ["2027-03-01", 0.9]);
});

test("the columns that were taken and left are listed, and another can be chosen", async (t) => {
  const page = await visit(t, "#/new");
  const cost = (value) => page.locator(".terms > div", { hasText: "Cost" }).getByText(value, { exact: true }).waitFor();
  await upload(page, "slab.csv", "ID,Name,Duration,Predecessors,Cost,Second thoughts\n1,Dig,3,,100,150\n2,Pour,2,1,200,250\n");
  await cost("300.00");
  await unfold(page, "5 columns taken, 1 left");
  await page.getByText("Not used: Second thoughts.").waitFor();
  await field(page, "Cost column").selectOption("Second thoughts");
  await cost("400.00");
  await page.getByText("Not used: Cost.").waitFor();
  assert.equal(await field(page, "Columns").inputValue(), "cost=Second thoughts");
});

test("a plain solve searches as long as the command line's, unless told otherwise", async (t) => {
  const page = await visit(t, "#/new");
  await upload(page, "depot.csv", SCHEDULE);
  await atFixedPrice(page);
  await startedInstance(page);
  const { run } = await storedRun(page);
  assert.ok(!run.proposalOptions);
  assert.equal(run.options.budget.timeLimit, "3s");
});
