// The ended rescues that this browser no longer shows. Other consoles keep theirs.
import type { Rescue } from "../api/rescues";
import { Store } from "../state/store";

const ITEM = "dismissed-rescues";
const REMEMBERED = 200;

/** The time tells apart rescues with one id, in a station whose data was started afresh. */
export const keyOf = ({ id, ended_at }: Rescue) => `${id}@${ended_at ?? ""}`;

function recall() {
  try {
    return localStorage.getItem(ITEM)?.split(" ") ?? [];
  } catch {
    return [];
  }
}

export const dismissed = new Store(recall());

export function dismiss(rescue: Rescue) {
  dismissed.set(
    [...new Set([keyOf(rescue), ...recall(), ...dismissed.value])].slice(0, REMEMBERED),
  );
  try {
    localStorage.setItem(ITEM, dismissed.value.join(" "));
  } catch {
    // Where storage is forbidden, it lasts as long as the page.
  }
}
