/** A real origin on loopback, and a client that alters nothing. */
import { once } from "node:events";
import http from "node:http";

/** Starts a server whose `handle` may be swapped, and which records what it was asked. */
export async function startOrigin(handle = (_, response) => response.end()) {
  const origin = { handle, requests: [] };
  origin.server = http.createServer({ maxHeaderSize: 131_072 }, (request, response) => {
    origin.requests.push(request);
    origin.handle(request, response);
  });
  await once(origin.server.listen(0, "127.0.0.1"), "listening");
  origin.host = `127.0.0.1:${origin.server.address().port}`;
  origin.url = `http://${origin.host}`;
  origin.close = () => {
    origin.server.closeAllConnections();
    origin.server.close();
  };
  return origin;
}

/** Sends a request, and gives the response as soon as its headers have come. */
export function open(server, target, { method = "GET", headers = {}, body } = {}) {
  const [, host = "example.com", path] = /^(?:https?:\/\/([^/]+))?(.*)$/s.exec(target);
  const { hostname, port } = new URL(server);
  const options = {
    hostname,
    port,
    path,
    method,
    headers: { host, ...headers },
    agent: false,
    maxHeaderSize: 131_072,
  };
  return new Promise((resolve, reject) => http.request(options, resolve).on("error", reject).end(body));
}

/** Reads a response to its end, or to where it breaks. */
export async function read(response) {
  const chunks = [];
  response.on("data", (chunk) => chunks.push(chunk)).on("error", () => {});
  if (!response.closed) await new Promise((resolve) => response.on("close", resolve));
  const body = Buffer.concat(chunks);
  const { statusCode: status, headers, complete } = response;
  return { status, headers, complete, body, text: body.toString("latin1") };
}

export async function send(server, target, options) {
  return read(await open(server, target, options));
}

export const HTML = { "content-type": "text/html; charset=utf-8" };

export function page(head = "", body = "<p>x</p>") {
  return `<!doctype html><html><head><meta charset="utf-8"><title>t</title>${head}</head><body>${body}</body></html>`;
}

/** A handler that gives one answer. Text is sent as bytes, one character each. */
export function reply(body, headers = HTML, status = 200) {
  const bytes = Buffer.from(body, "latin1");
  return (_, response) =>
    response.writeHead(status, { "content-length": bytes.length, ...headers }).end(bytes);
}

/** A handler that sends its answer in pieces whose sizes repeat `sizes`, with a pause after each. */
export function trickle(body, sizes, headers = HTML, status = 200) {
  const bytes = Buffer.from(body, "latin1");
  return async (_, response) => {
    response.writeHead(status, headers);
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const size = sizes[turn % sizes.length];
      response.write(bytes.subarray(at, at + size));
      at += size;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    response.end();
  };
}
