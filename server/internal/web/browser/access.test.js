import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { test } from "node:test";
import { Server } from "./server.js";
import { download, field, heading, press, suite } from "./suite.js";

// The foreign name leads to loopback, where the test's own servers are.
const { server, visit } = suite("--host-resolver-rules=MAP other.test 127.0.0.1");

const runCount = async () => (await server.call("/v1/runs")).runs.length;

/** Tries to read and to start a run from a page, and says how each try ended. */
function tryTheApi(page, base, instance) {
  return page.evaluate(
    ([url, body]) => {
      const outcome = (init) =>
        fetch(url, init).then(
          ({ type, status }) => (type === "opaque" ? type : status),
          () => "blocked",
        );
      return Promise.all([outcome({}), outcome({ method: "POST", body }), outcome({ method: "POST", body, mode: "no-cors" })]);
    },
    [`${base}/v1/runs`, JSON.stringify({ instance })],
  );
}

/**
 * Opens another site's page. Calls to its own /v1/ go on to paysched with their
 * headers unchanged, as they would once the site's name pointed there.
 */
async function foreignPage(t, hostname) {
  const site = createServer((incoming, response) => {
    const { url, method, headers } = incoming;
    if (!url.startsWith("/v1/")) return response.setHeader("Content-Type", "text/html").end("<title>Another site</title>");
    const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    incoming.pipe(request(server.url + url, { method, headers }, relay));
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  t.after(() => site.close().closeAllConnections());
  const page = await (await visit(t, "#/")).context().newPage();
  await page.goto(`http://${hostname}:${site.address().port}/`);
  return page;
}

test("the server's own page can read and start runs, and one from another origin cannot", async (t) => {
  const instance = await server.example("paper");
  assert.deepEqual(await tryTheApi(await visit(t, "#/"), server.url, instance), [200, 200, 200]);
  const before = await runCount();
  const page = await foreignPage(t, "127.0.0.1");
  assert.deepEqual(await tryTheApi(page, server.url, instance), ["blocked", "blocked", "blocked"]);
  assert.equal(await runCount(), before);
});

test("a page under a foreign name for the same server can neither read nor start runs", async (t) => {
  const before = await runCount();
  const page = await foreignPage(t, "other.test");
  assert.deepEqual(await tryTheApi(page, "", await server.example("paper")), [403, 403, 403]);
  assert.equal(await runCount(), before);
});

test("the page's policy refuses inline scripts and markup made from strings", async (t) => {
  const page = await (await visit(t, "#/")).context().newPage();
  await page.goto(server.url);
  const attempts = await page.evaluate(() => {
    const tries = [
      () => document.body.insertAdjacentHTML("beforeend", "<b>bold</b>"),
      () => document.body.setAttribute("onclick", "1"),
    ];
    return tries.map((attempt) => {
      try {
        attempt();
        return "allowed";
      } catch (error) {
        return error.name;
      }
    });
  });
  assert.deepEqual(attempts, ["TypeError", "TypeError"]);
});

test("signing in with a key shows its owner's runs only, until signing out", async (t) => {
  const keyed = new Server();
  const [ana, ben] = [keyed.createKey("ana"), keyed.createKey("ben")];
  await keyed.start();
  t.after(() => keyed.remove());
  const run = await keyed.solve({ ...(await keyed.example("paper")), name: "Ana's depot" }, {}, ana);
  const page = await visit(t, `${keyed.url}/#/runs/${run.id}`);
  const signIn = async (key) => {
    await field(page, "API key").fill(key);
    await press(page, "Sign in");
  };

  await signIn("not-a-key");
  await page.getByText("The server does not know this key").waitFor();
  await signIn(ana);
  await heading(page, "Ana's depot");
  await page.reload();
  assert.match(String((await download(page, "Report")).content), /Ana&#39;s depot/);
  assert.deepEqual(await page.context().cookies(), []);

  await press(page, "Sign out");
  await signIn(ben);
  await heading(page, "This page cannot be shown");
  await page.getByRole("link", { name: "Back to the runs" }).click();
  await heading(page, "No runs yet");
});
