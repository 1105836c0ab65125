/** An app for the tests of `withCanonical`. It runs on workerd, both bare and wrapped. */
export const PAGE = "<!doctype html><html><head><link rel=canonical href=/old></head><body>x</body></html>";
export const THROWN = { error: new RangeError("the app's own"), text: "not an Error" };

const html = (body = PAGE, headers = {}, init = {}) =>
  new Response(body, { headers: { "content-type": "text/html", ...headers }, ...init });

/** The query gives the response's headers and `encodeBody`. The body comes from the test's server. */
async function encoded({ url }, env) {
  const { encodeBody, as, ...headers } = Object.fromEntries(new URL(url).searchParams);
  const { body } = await fetch(env.SERVER);
  const bodies = {
    bytes: () => new Response(body).arrayBuffer(),
    stream: () => body.pipeThrough(new TransformStream({ transform: (chunk, out) => out.enqueue(chunk) })),
    // It ends later than the Worker waits for the end of a compressed page.
    "slow stream": () => body.pipeThrough(new TransformStream({ flush: () => scheduler.wait(300) })),
    compressing: () => body.pipeThrough(new CompressionStream("gzip")),
  };
  return html(await bodies[as](), headers, { encodeBody });
}

function byteStream() {
  const pieces = PAGE.split(/(?=<)/);
  const pull = (stream) =>
    pieces.length > 0 ? stream.enqueue(new TextEncoder().encode(pieces.shift())) : stream.close();
  return html(new ReadableStream({ type: "bytes", pull }));
}

function socket() {
  const [client, server] = Object.values(new WebSocketPair());
  server.accept();
  server.addEventListener("message", ({ data }) => server.send(`echo ${data}`));
  return new Response(null, { status: 101, webSocket: client });
}

function cached({ headers }) {
  const etag = { etag: '"1"' };
  return headers.get("if-none-match") === '"1"' ? html(null, etag, { status: 304 }) : html(PAGE, etag);
}

const ROUTES = {
  encoded,
  "byte-stream": byteStream,
  socket,
  cached,
  echo: async (request) => Response.json({ body: await request.text(), headers: [...request.headers] }),
  away: () => Response.redirect("https://example.org/b", 302),
  asset: (request, env) => env.ASSETS.fetch(request),
  fetched: (_, env) => fetch(env.SERVER, { headers: { "accept-encoding": "gzip" } }),
  text: () => new Response("plain text"),
  range: ({ headers }) => (headers.has("range") ? html("<!do", {}, { status: 206 }) : html()),
  throws({ url }, _, context) {
    const query = new URL(url).searchParams;
    if (query.has("pass")) context.passThroughOnException();
    throw THROWN[query.get("what") ?? "error"];
  },
};

/** Its private field fails under any `this` but its own. */
export class App {
  #calls = [];

  takeCalls() {
    return this.#calls.splice(0);
  }

  fetch(request, env, context) {
    this.#calls.push({ request, env, context });
    return (ROUTES[new URL(request.url).pathname.split("/")[1]] ?? (() => html()))(request, env, context);
  }

  scheduled({ cron }) {
    this.#calls.push({ cron });
  }

  queue({ queue }) {
    this.#calls.push({ queue });
  }
}
