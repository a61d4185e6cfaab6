import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./chromium.js";
import { assertFault, column, day, download, enter, field, money, pickWork, press, stageRow, suite, sum } from "./suite.js";

const { server, visit, outlined } = suite();

/** At a price of 1,668,000 with 10% retention, work pays 1.08 times its cost. */
const TERMS = { markup: 0.2, retention: 0.1 };
const DRAFT = [
  { name: "In the ground", activities: ["2"], amount: "work" },
  { name: "Frame up", activities: ["3"], amount: "work" },
];

async function openEditor(t, terms) {
  const instance = await outlined({ ...TERMS, ...terms });
  const { id, result } = await server.solve(instance, { budget: { iterations: 20 } });
  const page = await visit(t, `#/runs/${id}`);
  await press(page, "Edit the stages");
  await page.locator(".pays").first().waitFor();
  return { page, instance, plan: result.plan };
}

const assertSays = (scope, part, text) => scope.locator(part, { hasText: text }).waitFor();

test("a stage is added by keyboard, and shows its date, its sum and both NPVs before and after", async (t) => {
  const { page, instance, plan } = await openEditor(t, { milestones: DRAFT });
  await assertSays(stageRow(page, 0), ".pays", money(1.08 * (40_000 + 180_000)));
  await page.getByRole("button", { name: "Add a stage" }).press("Enter");
  await page.keyboard.type("shell");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Enter");

  const row = stageRow(page, 2);
  await assertSays(row, ".pays", money(1.08 * (150_000 + 98_000)));
  await assertSays(row, ".so-far", money(1.08 * (220_000 + 420_000 + 248_000)));
  assert.equal(await field(row, "Stage's name").inputValue(), "Shell");
  const shell = { packages: [instance.packages.find(({ name }) => name === "Shell").id], followsWork: true };
  const edited = { ...instance, terms: { ...instance.terms, milestones: [...instance.terms.milestones, shell] } };
  const after = (await server.call("/v1/respond", { instance: edited })).result.plan;
  await assertSays(row, ".due-on", day(after.payments[2].date));
  await assertSays(row, ".change .client", `${sum(plan.clientNpv)} → ${sum(after.clientNpv)}`);
  await assertSays(row, ".change .contractor", `${sum(plan.contractorNpv)} → ${sum(after.contractorNpv)}`);

  await page.keyboard.press("Control+z");
  await row.getByText("Counts once it names some work.").waitFor();
  await page.keyboard.press("Control+z");
  await row.waitFor({ state: "detached" });
  await press(page, "Redo");
  await press(page, "Redo");
  await page.locator(".exhibit strong", { hasText: "Shell" }).waitFor();
  await page.reload();
  await assertSays(row, ".pays", money(1.08 * 248_000));
  assert.match(String((await download(page, "Contract to print")).content), /Shell/);
});

test("a missed rule and a bad amount stand beside their row, and an empty amount follows the work", async (t) => {
  const { page } = await openEditor(t, { milestones: DRAFT, minPayment: "100000" });
  const [first, second] = [stageRow(page, 0), stageRow(page, 1)];
  await enter(second, "Amount or share", "5%");
  await assertSays(second, ".pays", "83,400.00");
  await assertSays(second, ".outcome .error", "100,000");
  assert.equal(await first.locator(".outcome .error").count(), 0);

  await enter(second, "Amount or share", "1,5");
  await assertFault(second, "Amount or share", /Enter a number/);
  assert.equal(await page.getByRole("button", { name: "Contract in Excel" }).count(), 0);
  await enter(second, "Amount or share", "");
  await assertSays(second, ".pays", money(1.08 * 420_000));

  await first.getByRole("button", { name: "Remove the stage" }).click();
  await assertSays(first, ".pays", money(1.08 * 640_000));
  await pickWork(first, "drains");
  await assertSays(first, ".pays", money(1.08 * 705_000));
});

for (const basis of ["DELIVERABLES", "STAGES"]) {
  test(`a plan on ${basis.toLowerCase()} opens in the editor with the same payments`, async (t) => {
    const { page, plan } = await openEditor(t, { basis: `PAYMENT_BASIS_${basis}` });
    const amounts = plan.payments.map(({ amount }) => money(amount));
    await eventually(async () => assert.deepEqual(await column(page, ".exhibit", "Amount"), amounts));
    await assertSays(page, ".totals .contractor", `${sum(plan.contractorNpv)} → ${sum(plan.contractorNpv)}`);
  });
}

test("monthly valuations become stages on the work that ends before them", async (t) => {
  const { page, plan } = await openEditor(t, { basis: "PAYMENT_BASIS_COMPLETED_WORK" });
  const paid = plan.payments.filter(({ amount }) => amount > 0).map(({ amount }) => money(amount));
  await eventually(async () => assert.deepEqual(await column(page, ".exhibit", "Amount"), paid));
  assert.equal(await field(stageRow(page, 0), "Stage's name").inputValue(), "Site set-up");
});

test("right-to-left names and overrides leave their neighbours in order", async (t) => {
  const instance = await outlined({ milestones: [{ name: "Both", activities: ["2", "4"], amount: "work" }] });
  instance.activities.find(({ id }) => id === "2").name = "أساسات\u202e";
  instance.activities.find(({ id }) => id === "4").name = "مصارف";
  const page = await visit(t, `#/runs/${(await server.solve(instance)).id}/stages`);
  const condition = page.locator(".exhibit small", { hasText: "مصارف" }).first();
  const [first, second] = await condition.evaluate(({ firstChild: text }) =>
    ["أساسات", "مصارف"].map((name) => {
      const range = document.createRange();
      range.setStart(text, text.data.indexOf(name));
      range.setEnd(text, text.data.indexOf(name) + name.length);
      return range.getBoundingClientRect().left;
    }),
  );
  assert.ok(first < second);
  assert.doesNotMatch(await page.locator("main").textContent(), /\u202e/);
});
