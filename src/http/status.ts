/** What may be done with a message, by its method or status. */

export function isRead({ method }: Request): boolean {
  return method === "GET" || method === "HEAD";
}

/** The runtime passes a WebSocket's 101, and a status over 599, on as they are, but cannot copy them. */
export function canCopy({ status }: Response): boolean {
  return status >= 200 && status <= 599;
}
