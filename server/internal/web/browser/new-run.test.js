import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./chromium.js";
import { field, heading, press, suite, upload } from "./suite.js";

const { server, visit } = suite();

async function assertFault(page, label, pattern) {
  const beside = page.locator(".field", { has: field(page, label) }).locator(".error");
  await eventually(async () => assert.match(await beside.innerText(), pattern));
  assert.equal(await field(page, label).getAttribute("aria-invalid"), "true");
}

async function startedInstance(page) {
  await press(page, "Start run");
  await page.waitForURL(/#\/runs\//);
  return (await server.call(`/v1/runs/${page.url().split("/").at(-1)}?includeInstance=true`)).instance;
}

test("errors appear beside their fields, and only edited terms change", async (t) => {
  const page = await visit(t, "#/new");
  await page.getByRole("button", { name: /Table 3/ }).click();
  for (const [label, wrong, fault, right] of [
    ["Payments", "99", /15/, "4"],
    ["Retention (%)", "120", /at most 100%/, "12.5%"],
    ["Client's return", "1,5", /Enter a number/, "1,500"],
    ["Deadline", "soon", /soon/, "56"],
    ["Pay at", "nowhere", /nowhere/, ""],
    ["Threads", "999", /256/, "1"],
    ["Time limit", "a while", /Enter a time/, "30 s"],
  ]) {
    await field(page, label).fill(wrong);
    await field(page, label).press("Enter");
    await assertFault(page, label, fault);
    await page.locator("form[aria-busy]").waitFor({ state: "detached" });
    await field(page, label).fill(right);
  }
  await field(page, "Contractor's floor").fill("");
  assert.deepEqual((await startedInstance(page)).terms, {
    payments: 4,
    paymentRatio: 0.875,
    discountRate: 0.01,
    costShareAtStart: 0.5,
    clientReturn: 1500,
    deadline: 56,
    payableEvents: [],
  });

  await page.getByRole("link", { name: "Change terms" }).click();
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
  await press(page, "Start run");
  await assertFault(page, "Cost per working day", /no costs/);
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
  await page.getByText("5 working days").waitFor();
  assert.doesNotMatch(await page.locator("form").innerText(), /--[a-z]/, "the page names its fields, not flags");
});

test("instance JSON with no terms and a wrong date can be put right", async (t) => {
  const { activities } = await server.example("paper");
  const page = await visit(t, "#/new");
  await upload(page, "bare.json", JSON.stringify({ activities, calendar: { startDate: "soon" } }));
  await press(page, "Start run");
  await assertFault(page, "Start date", /soon/);
  await field(page, "Start date").fill("2027-03-01");
  await field(page, "Start date").blur();
  await page.getByText("Default: 10%").waitFor();
  const { calendar, terms } = await startedInstance(page);
  assert.deepEqual([calendar.startDate, terms.paymentRatio], ["2027-03-01", 0.9]);
});
