/** Tells of each read and write, and lets signals be heard during long synchronous work. */

export interface Activity {
  readonly verb: "reading" | "writing";
  readonly name: string;
  readonly bytes: number;
  readonly total?: number;
}

export type ActivityListener = (activity: Activity) => void;

/** A turn takes over 2 ms. */
const TURN_MILLISECONDS = 500;
let lastTurn = Date.now();

/** Files are read and written synchronously, for speed, so the event loop gets its turns here. */
export async function noteActivity(
  listener: ActivityListener | undefined,
  activity: Activity,
): Promise<void> {
  listener?.(activity);
  if (Date.now() - lastTurn < TURN_MILLISECONDS) return;
  await new Promise((resolve) => setTimeout(resolve, 0));
  lastTurn = Date.now();
}
