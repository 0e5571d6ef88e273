import { roverPath } from "../api/http";
import type { Rover } from "../api/types";
import type { LiveSession } from "../state/live-session";
import { DescriptionForm } from "./DescriptionForm";
import { RoverFields } from "./RoverFields";

/** For operators. It has room for the drawing beside the fields from about 700 pixels. */
export function RoverSettings({ session, rover }: { session: LiveSession; rover: Rover }) {
  return (
    <DescriptionForm path={roverPath(session.name, rover.name)} label={`Settings of ${rover.name}`}>
      {(form) => <RoverFields form={form} undescribed={rover.summary.undescribed_sensors} live />}
    </DescriptionForm>
  );
}
