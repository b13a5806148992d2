import { get, post } from "../ui/api.js";
import { toast } from "../ui/controls.js";

const inProgress = (news) => news?.state === "waiting" || news?.state === "running";

/** Follows a paragraph's run on the server, which holds each request until it has news. */
export class Runner {
  /** The latest progress or outcome, or null. */
  news = null;
  #path;
  #onNews;
  #turn = 0;
  #started = Promise.resolve();

  constructor(path, onNews) {
    this.#path = path;
    this.#onNews = onNews;
  }

  get isRunning() {
    return inProgress(this.news);
  }

  /** Resolves to the outcome, or to null if another run has taken this one's place. */
  start(source) {
    this.#tell({ state: "running" });
    // Starts take turns, or the server might keep an earlier one.
    const answer = this.#started.then(() => post(this.#path, source));
    this.#started = answer.catch(() => {});
    return this.#follow(answer);
  }

  resume() {
    return this.#follow(get(this.#path));
  }

  cancel() {
    if (!this.isRunning) return;
    this.#started.then(() => post(`${this.#path}/cancel`)).catch((error) => toast(error.message));
  }

  abandon() {
    this.#turn++;
  }

  async #follow(firstAnswer) {
    const turn = ++this.#turn;
    for (let answer = firstAnswer; ; answer = get(this.#path)) {
      const news = await answer.catch(({ message }) => ({ state: "failed", error: { message }, warnings: [] }));
      if (turn !== this.#turn) return null;
      this.#tell(news);
      if (!inProgress(news)) return news;
    }
  }

  #tell(news) {
    this.news = news;
    this.#onNews();
  }
}
