/** A request that failed. Its status is 0 if no answer came. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** The console's addresses are relative, so that a proxy may serve it under any path. */
export function urlOf(path) {
  const url = new URL(path, location.href);
  url.username = url.password = "";
  return url;
}

/** Sends JSON, and resolves to the JSON of the answer. */
export async function request(method, path, body, signal) {
  let response;
  let text;
  try {
    response = await fetch(urlOf(path), {
      method,
      signal,
      headers: body ? { "Content-Type": "application/json" } : {},
      body: body && JSON.stringify(body),
    });
    text = await response.text();
  } catch (error) {
    throw signal?.aborted ? error : new ApiError(0, "The server does not answer. Check that it is running.");
  }
  const isJson = response.headers.get("Content-Type")?.startsWith("application/json");
  if (!response.ok || !isJson) {
    throw new ApiError(response.status, isJson ? JSON.parse(text).error : text.slice(0, 300));
  }
  return JSON.parse(text);
}

export const get = (path, signal) => request("GET", path, undefined, signal);
export const post = (path, body) => request("POST", path, body);
