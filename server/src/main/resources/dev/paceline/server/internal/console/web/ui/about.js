import { get } from "./api.js";

/** What this server offers, and who the user is. */
export const about = await get("api");
