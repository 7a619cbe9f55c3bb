// Waiting for a condition, which is the only waiting that the tests do.

import { setTimeout } from "node:timers/promises";

/** Long enough for a loaded machine. Only a failing test waits this long. */
export const PATIENCE_MS = Number(process.env.TILELP_PATIENCE ?? 120) * 1000;

/** How long one try at a gesture waits for its effect. An editor may drop a key, so the gesture is then repeated. */
export const GESTURE = { timeout: 5000 };

/** Repeats `attempt` until it does not throw. When patience runs out, throws its last error. */
export async function eventually<T>(attempt: () => T | Promise<T>, { timeout } = { timeout: PATIENCE_MS }): Promise<T> {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(100);
  }
}
