import { useState } from "preact/hooks";
import { chime, sound } from "../alerts/sound";
import { useStore } from "../state/store";
import { capitalised } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Menu } from "../ui/Menu";
import { Segments } from "../ui/Segments";
import { theme, THEMES } from "../ui/theme";
import { useKeys } from "../ui/use-keys";
import { Shortcuts } from "./Shortcuts";

const THEME_OPTIONS = THEMES.map((value) => ({ value, label: capitalised(value) }));

export function SoundSwitch() {
  const on = useStore(sound) === "on";
  const toggle = () => {
    sound.set(on ? "off" : "on");
    if (!on) chime();
  };
  return (
    <button
      type="button"
      class="tool"
      aria-label="Sound for alerts"
      title={`Sound for alerts is ${on ? "on" : "off"}`}
      aria-pressed={on}
      onClick={toggle}
    >
      <Icon name={on ? "sound" : "mute"} />
    </button>
  );
}

/** What belongs to this browser, and to no session. */
export function Preferences() {
  const chosen = useStore(theme);
  const [helping, setHelping] = useState(false);
  useKeys({ "?": () => setHelping(true) });
  return (
    <>
      <Menu label="Theme" icon="theme">
        {() => (
          <Segments
            label="Theme"
            options={THEME_OPTIONS}
            chosen={chosen}
            choose={(next) => theme.set(next)}
          />
        )}
      </Menu>
      <button
        type="button"
        class="tool keyboard"
        aria-label="Keyboard shortcuts"
        title="Keyboard shortcuts (?)"
        onClick={() => setHelping(true)}
      >
        <Icon name="help" />
      </button>
      {helping && <Shortcuts close={() => setHelping(false)} />}
    </>
  );
}
