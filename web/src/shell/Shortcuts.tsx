import { Dialog } from "../ui/Dialog";

const GROUPS: Record<string, [keys: string[], does: string][]> = {
  "In a session": [
    [["A"], "Go to what needs you: an alert, then a rescue"],
    [["N", "P"], "Choose the next or the previous rover"],
    [["I"], "Go to the inspector’s tabs"],
    [["M"], "Go to the map"],
    [["L"], "Return to live"],
    [["Esc"], "Close or cancel"],
    [["?"], "Show this list"],
  ],
  "On the time bar": [
    [["←", "→"], "Step a second, or ten with Shift"],
    [["Home", "End"], "Go to the first or the latest record"],
    [["Space"], "Play or pause"],
  ],
  "On the map": [
    [["←", "↑", "↓", "→"], "Pan"],
    [["+", "−"], "Zoom"],
    [["F"], "Fit everything"],
  ],
};

export function Shortcuts({ close }: { close: () => void }) {
  return (
    <Dialog title="Keyboard shortcuts" kind="shortcuts" modal close={close}>
      {Object.entries(GROUPS).map(([group, rows]) => (
        <div key={group}>
          <h3>{group}</h3>
          <dl>
            {rows.map(([keys, does]) => (
              <div key={does}>
                <dt>
                  {keys.map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </dt>
                <dd>{does}</dd>
              </div>
            ))}
          </dl>
        </div>
      ))}
    </Dialog>
  );
}
