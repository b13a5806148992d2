import { request } from "../ui/api.js";

const PAUSE_MILLISECONDS = 500;
const RETRY_MILLISECONDS = 5000;
const CONFLICT = 409;

/**
 * Saves a notebook shortly after it changes, one request at a time. Each save names the revision it
 * builds on; if the server has another, saving stops until the user has chosen what to keep.
 */
export class Autosave {
  /** "saved", "saving", "failed" or "conflict". */
  state = "saved";
  #path;
  #snapshot;
  #onState;
  #stored;
  #timer;
  #busy = false;

  /** snapshot() gives the notebook as it is now; onState(state, message) hears of each change. */
  constructor(path, revision, snapshot, onState) {
    this.#path = path;
    this.revision = revision;
    this.#snapshot = snapshot;
    this.#onState = onState;
    this.#stored = JSON.stringify(snapshot());
  }

  changed() {
    if (this.state === "conflict") return;
    if (this.state === "saved") this.#enter("saving");
    this.#schedule(PAUSE_MILLISECONDS);
  }

  async save() {
    clearTimeout(this.#timer);
    if (this.#busy || this.state === "conflict") return;
    this.#busy = true;
    try {
      for (let text; (text = JSON.stringify(this.#snapshot())) !== this.#stored; this.#stored = text) {
        const change = { revision: this.revision, notebook: JSON.parse(text) };
        this.revision = (await request("PUT", this.#path, change)).revision;
      }
      this.#enter("saved");
    } catch (error) {
      this.#enter(error.status === CONFLICT ? "conflict" : "failed", error.message);
      if (this.state === "failed") this.#schedule(RETRY_MILLISECONDS);
    } finally {
      this.#busy = false;
    }
  }

  /** Gives up what is not saved. */
  stop() {
    clearTimeout(this.#timer);
  }

  #schedule(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.save(), delay);
  }

  #enter(state, message) {
    this.state = state;
    this.#onState(state, message);
  }
}
