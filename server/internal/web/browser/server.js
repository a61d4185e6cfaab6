import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { eventually } from "./chromium.js";

const binary = process.env.PAYSCHED_BINARY;
if (!binary) throw new Error("PAYSCHED_BINARY is not set: run `make test-web`");

/** Runs a command of the binary, and returns what it prints. */
export const paysched = (...args) => execFileSync(binary, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** A real `paysched serve` on loopback, with a folder of its own. */
export class Server {
  folder = mkdtempSync(join(tmpdir(), "paysched-web-"));
  database = join(this.folder, "runs.db");
  #process;

  /** After a stop, it comes back at the same address. */
  async start(...flags) {
    const http = this.url ? new URL(this.url).host : "127.0.0.1:0";
    this.#process = spawn(binary, ["serve", "--listen", "127.0.0.1:0", "--http", http, "--database", this.database, ...flags]);
    let log = "";
    this.#process.stderr.on("data", (chunk) => {
      log += chunk;
    });
    for await (const line of createInterface({ input: this.#process.stdout })) {
      const [url] = /https?:\/\/\S+/.exec(line) ?? [];
      if (!url) continue;
      this.url = url;
      return this;
    }
    throw new Error(`the server did not start:\n${log}`);
  }

  async stop() {
    if (this.#process?.kill("SIGTERM")) await once(this.#process, "exit");
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }

  createKey(owner) {
    return paysched("key", "create", owner, "--database", this.database).trim();
  }

  async call(path, body, key) {
    const headers = key ? { Authorization: `Bearer ${key}` } : {};
    const response = await fetch(this.url + path, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return /\/(watch|simulate)$/.test(path) ? response.text() : response.json();
  }

  example(name) {
    return this.call(`/examples/${name}.json`);
  }

  /** Cancels a run once it has a plan, and returns its id. */
  async firstPlan(instance) {
    const { run } = await this.call("/v1/runs", { instance, options: { threads: 1 } });
    await eventually(async () => assert.ok((await this.call(`/v1/runs/${run.id}`)).run.progress.clientNpv));
    await this.call(`/v1/runs/${run.id}/cancel`, {});
    return run.id;
  }

  async simulate(request) {
    const lines = (await this.call("/v1/simulate", request)).trim().split("\n");
    return JSON.parse(lines.at(-1)).result.simulation;
  }

  /** Solves an instance, and returns the ended run. */
  solve(instance, options = {}, key = undefined) {
    return this.run({ instance, options: { threads: 1, ...options } }, key);
  }

  /** Creates a run, and returns it once it has ended. */
  async run(request, key = undefined) {
    const { run } = await this.call("/v1/runs", request, key);
    await this.call(`/v1/runs/${run.id}/watch`, undefined, key);
    return (await this.call(`/v1/runs/${run.id}`, undefined, key)).run;
  }
}
