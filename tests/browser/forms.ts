// What a user does with the console's forms, and with files.
import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { eventually } from "../support/station";
import type { Visit } from "./browser";

/** Drags text files, given by name, over the page. Gives what drops them. */
export async function drag(visit: Visit, files: Record<string, string>) {
  const dataTransfer = await visit.page.evaluateHandle((files) => {
    const carried = new DataTransfer();
    for (const [name, text] of Object.entries(files)) carried.items.add(new File([text], name));
    return carried;
  }, files);
  await visit.page.dispatchEvent("main", "dragover", { dataTransfer });
  return () => visit.page.dispatchEvent("main", "drop", { dataTransfer });
}

export const formNamed = (visit: Visit, name: string) => visit.page.getByRole("form", { name });

/** Waits until the field is marked as wrong, and checks what a screen reader would say of it. */
export async function refusedAt(field: Locator, message: RegExp) {
  await eventually(async () => (await field.getAttribute("aria-invalid")) === "true");
  const description = await field.evaluate(
    (input) => document.getElementById(input.getAttribute("aria-describedby")).innerText,
  );
  assert.match(description, message);
}
