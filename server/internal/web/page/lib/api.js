const KEY = "paysched.key";

/** The gRPC status codes that the page tells apart. */
export const Code = { invalidArgument: 3, notFound: 5, permissionDenied: 7, unavailable: 14, unauthenticated: 16 };

export class ApiError extends Error {
  /** @param {Status} status */
  constructor({ code, message, details = [] }) {
    super(message);
    this.code = code;
    this.violations = details.flatMap((detail) => detail.fieldViolations ?? []);
  }
}

/** The API key, which lasts as long as the tab. No cookie holds it, so no other site can use it. */
export const session = {
  /** Called when the server asks for a key. */
  onRefused() {},
  key: () => sessionStorage.getItem(KEY),
  /** @param {string} key */
  signIn(key) {
    sessionStorage.setItem(KEY, key);
  },
  signOut: () => sessionStorage.clear(),
};

/** @typedef {{body?: object, method?: string, key?: string, signal?: AbortSignal}} Call */

const unreachable = () => new ApiError({ code: Code.unavailable, message: "The server cannot be reached." });

/**
 * @param {string} path
 * @param {Call} call
 */
async function send(path, { body, method = body ? "POST" : "GET", key, signal }) {
  const headers = new Headers(body ? { "Content-Type": "application/json" } : {});
  const bearer = key ?? session.key();
  if (bearer) headers.set("Authorization", `Bearer ${bearer}`);
  const response = await fetch(path, { method, headers, signal, body: body && JSON.stringify(body) }).catch(() => {
    signal?.throwIfAborted();
    throw unreachable();
  });
  if (response.ok) return response;
  // A proxy's error page is not JSON.
  const answer = await response
    .json()
    .catch(() => ({ code: Code.unavailable, message: `The server answered ${response.status}.` }));
  signal?.throwIfAborted();
  const error = new ApiError(answer.error ?? answer);
  if (error.code === Code.unauthenticated && key === undefined) session.onRefused();
  throw error;
}

/**
 * Makes a call with one answer: a POST if it has a body.
 * @template Answer
 * @param {string} path
 * @param {Call} [options]
 * @returns {Promise<Answer>}
 */
export async function call(path, options = {}) {
  const response = await send(path, options);
  return response.json().catch(() => {
    options.signal?.throwIfAborted();
    throw unreachable();
  });
}

/**
 * Makes a streaming call, and hands over each message as it arrives.
 * @template Message
 * @param {string} path
 * @param {Call} options
 * @param {(message: Message) => void} receive
 */
export async function stream(path, options, receive) {
  const response = await send(path, options);
  if (!response.body) throw unreachable();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const chunk = await reader.read().catch(() => undefined);
    options.signal?.throwIfAborted();
    if (!chunk) throw unreachable();
    if (chunk.done) return;
    const lines = chunk.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      const { result, error } = JSON.parse(line);
      if (error) throw new ApiError(error);
      receive(result);
    }
  }
}

/**
 * Whether the same call may succeed later.
 * @param {unknown} error
 */
export function isPassing(error) {
  const lasting = [Code.invalidArgument, Code.notFound, Code.permissionDenied, Code.unauthenticated];
  return error instanceof ApiError && !lasting.includes(error.code);
}

/** @param {string} id */
export const runPath = (id) => `/v1/runs/${encodeURIComponent(id)}`;
